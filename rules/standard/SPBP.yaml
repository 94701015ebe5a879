format: 1
class: SPBP
title: Sphingoid base 1-phosphate
formula: HO3P
chains: [any_base]
rarity: 1
smiles: "C({sn1})(N)COP(=O)(O)O"
basis:
  spectra: [hcd]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: sph_M+H-2H2O, min_fragment_percent: 5, penalty: 1}
      - {fragment: NL-H3PO4, min_fragment_percent: 20}
      - {fragment: NL-H2O, supporting: true}
      - {fragment: sph_M+H-3H2O, supporting: true, when: {oxygens: 3}}
      - {fragment: C2H7NO4P+, supporting: true, occasional: true}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
  - adducts: [M-H]
    class_fragments:
      - {fragment: O3P-, min_fragment_percent: 10}
      - {fragment: H2O4P-, supporting: true}
      - {fragment: C3H6O5P-, excluding: true, min_fragment_percent: 10, penalty: 3}  # a lysophospholipid
examples:
  - precursor: 380.2560  # [M+H]+
    polarity: positive
    peaks: {264.2686: 60, 362.2455: 10}
    expect: SPBP 18:1;O2
