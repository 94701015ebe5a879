format: 1
class: LPE-O
title: Ether lysophosphatidylethanolamine
shorthand: LPE
block: lysopeo
formula: C5H14NO6P
chains: [alkyl]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)OCCN"
basis:
  spectra: [iontrap]
  sources: [LipidCreator fragment table, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    class_fragments:
      - use: ethanolamine_anion
      - NL-C2H7NO
      - {fragment: C3H6O5P-, supporting: true, weight: 0.5}
  - adducts: [M+H]
    class_fragments:
      - {fragment: NL-C2H8NO4P, min_fragment_percent: 5, penalty: 1.5}
      - {at_least: 2, of: [NL-H2O, NL-C2H7NO, NL-C3H9O6P]}
examples:
  - precursor: 464.3146  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 140.0118: 60, 196.0380: 30, 403.2619: 20}
    expect: LPE O-18:1
