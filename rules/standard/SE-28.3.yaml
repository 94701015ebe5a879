format: 1
class: SE-28.3
title: Ester of ergosterol or an isomer
shorthand: SE
formula: C28H44O
chains: [usual]
name_pattern: "28:3/{sn1}"
rarity: 1.5
smiles: "CC(C)C(C)C=CC(C)C1CCC2C1(C)CCC1C2=CC=C2CC(O{sn1})CCC12C"
basis:
  sources: [by analogy with other sterol esters in MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: C28H43+, required: true, min_fragment_percent: 20, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
examples:
  - precursor: 676.6027  # [M+NH4]+
    polarity: positive
    peaks: {135.1168: 10, 147.1168: 10, 161.1325: 10, 175.1481: 10, 379.3359: 100}
    expect: SE 28:3/18:2
