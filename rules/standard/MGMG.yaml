format: 1
class: MGMG
title: Monogalactosylmonoacylglycerol
formula: C9H18O8
chains: [{kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}]
rarity: 1.5
smiles: "C(O{sn1})C(O)COC1OC(CO)C(O)C(O)C1O"
basis:
  sources: [by analogy with MGDG in LSG class definitions]
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: both
    class_fragments: [self_M-H, {any_of: [C9H17O8-, C9H15O7-]}]
    chain_fragments:
      sn1: [use: carboxylate]
  - adducts: [M+NH4]
    class_fragments:
      - {all_of: [{fragment: mg_M+H-H2O, min_fragment_percent: 20}, {any_of: [mg_M+H, self_M+H-H2O]}]}
      - {fragment: fa_M+H-H2O, supporting: true, weight: 0.5}
examples:
  - precursor: 559.3124  # [M+HCOO]-
    polarity: negative
    peaks: {235.0823: 60, 253.0929: 60, 277.2173: 60, 513.3069: 60}
    expect: MGMG 18:3
