format: 1
class: MG
title: Monoacylglycerol
formula: C3H8O3
chains: [acyl]
totals: [8-28:0-2, 16-28:3-6 even]
standards: [18:1(d7)]
rarity: 0.5
smiles: "C(O{sn1})C(O)CO"
basis:
  spectra: [kidney, standards]
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+NH4, M+H]
    class_fragments:
      - {fragment: self_M+H-H2O, min_fragment_percent: 10}
      - {fragment: fa_M+H-H2O, min_fragment_percent: 5, penalty: 1}
      - {fragment: fa_M+H-2H2O, occasional: true, min_fragment_percent: 10, when: {double_bonds: 1+}}
      - use: hydrocarbons
      - use: chain_debris
  - adducts: [M+H-H2O]
    rarity: 1.5
    requires_adduct: [M+NH4, M+H, M+Na]
    class_fragments: [fa_M+H-H2O, use: hydrocarbons]
  - use: mute
    adducts: [M+Na]
    requires_adduct: [M+NH4, M+H]
    totals: [14-22:0-2 even, 18:3, 20:4, 22:6]  # by mass, only the common ones
  - adducts: [M+HCOO, M+CH3COO]
    rarity: 2
    class_fragments: [{fragment: fa_M-H, min_fragment_percent: 10}]
examples:
  - precursor: 374.3265  # [M+NH4]+
    polarity: positive
    peaks: {71.0855: 10, 265.2526: 30, 339.2894: 60}
    expect: MG 18:1
