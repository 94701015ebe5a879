format: 1
class: MGDG
title: Monogalactosyldiacylglycerol
formula: C9H18O8
chains: [acyl, acyl]
totals: [24-60:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COC1OC(CO)C(O)C(O)C1O"
basis:
  spectra: [kidney]
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: chains
    class_fragments: [{supporting: true, any_of: [self_M-H, C9H17O8-]}]
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    class_fragments: [{fragment: dg_M+H-H2O, min_fragment_percent: 5}, {fragment: dg_M+H, min_fragment_percent: 5}]
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
examples:
  - precursor: 770.5777  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 261.2213: 10, 313.2737: 60, 335.2581: 60, 573.4877: 60, 591.4983: 30}
    expect: MGDG 16:0_18:3
