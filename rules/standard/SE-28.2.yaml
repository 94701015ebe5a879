format: 1
class: SE-28.2
title: Ester of brassicasterol or an isomer
shorthand: SE
formula: C28H46O
chains: [usual]
name_pattern: "28:2/{sn1}"
rarity: 1.5
smiles: "CC(C)C(C)C=CC(C)C1CCC2C1(C)CCC1C2CC=C2CC(O{sn1})CCC12C"
basis:
  sources: [MS-DIAL 5 lipid characterisation, LSG class definitions]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: C28H45+, required: true, min_fragment_percent: 20, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
examples:
  - precursor: 678.6184  # [M+NH4]+
    polarity: positive
    peaks: {135.1168: 10, 147.1168: 10, 161.1325: 10, 175.1481: 10, 381.3516: 100}
    expect: SE 28:2/18:2
