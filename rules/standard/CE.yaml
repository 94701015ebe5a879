format: 1
class: CE
title: Cholesteryl ester
formula: C27H46O
chains: [acyl]
standards: [18:1(d7)]
smiles: "CC(C)CCCC(C)C1CCC2C1(C)CCC1C2CC=C2CC(O{sn1})CCC12C"
basis:
  spectra: [kidney, standards]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: C27H45+, required: true, min_fragment_percent: 5, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [C27H45+, fa_M+Na]
examples:
  - precursor: 668.6340  # [M+NH4]+
    polarity: positive
    peaks: {147.1168: 10, 369.3516: 100}
    expect: CE 18:1
