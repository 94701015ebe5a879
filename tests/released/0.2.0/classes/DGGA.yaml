format: 1
class: DGGA
title: Diacylglyceryl glucuronide
formula: C9H16O9
chains: [&chain {kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}, *chain]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COC1OC(C(=O)O)C(O)C(O)C1O"
basis:
  sources: [LSG class definitions]
ions:
  - adducts: [M-H]
    needs: both
    class_fragments: [C9H13O8-]
    chain_fragments:
      each: [use: carboxylate, {supporting: true, any_of: [NL-fa_M+H2O, NL-fa]}]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    needs: both
    class_fragments: [{fragment: dg_M+H-H2O, required: true, min_percent: 5}, {fragment: dg_M+H, supporting: true}]
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
examples:
  - precursor: 765.5158  # [M-H]-
    polarity: negative
    peaks: {249.0616: 60, 255.2330: 60, 277.2173: 60, 487.2913: 10, 505.3018: 10, 509.2756: 10,
            527.2862: 10}
    expect: DGGA 16:0_18:3
