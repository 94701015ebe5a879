format: 1
class: SE-27.2
title: Ester of desmosterol or an isomer
shorthand: SE
formula: C27H44O
chains: [usual]
name_pattern: "27:2/{sn1}"
rarity: 1.5
smiles: "CC(C)=CCCC(C)C1CCC2C1(C)CCC1C2CC=C2CC(O{sn1})CCC12C"
basis:
  spectra: [leiden]
  sources: [MS-DIAL 5 lipid characterisation, LSG class definitions]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: C27H43+, required: true, min_fragment_percent: 20, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
examples:
  - precursor: 664.6027  # [M+NH4]+
    polarity: positive
    peaks: {135.1168: 10, 147.1168: 10, 161.1325: 10, 175.1481: 10, 367.3359: 100}
    expect: SE 27:2/18:2
