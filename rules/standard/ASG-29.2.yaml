format: 1
class: ASG-29.2
title: Acylhexoside of stigmasterol or an isomer
shorthand: ASG
formula: C35H58O6
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2-3], rare: [14-24:0 even, 20:4, 22:6]}]
name_pattern: "29:2;O;Hex;FA {sn1}"
rarity: 2
smiles: "CC(C)C(CC)C=CC(C)C1CCC2C1(C)CCC1C2CC=C2CC(OC3OC(CO{sn1})C(O)C(O)C3O)CCC12C"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: C29H47+, required: true, min_fragment_percent: 20, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
examples:
  - precursor: 830.6868  # [M+NH4]+
    polarity: positive
    peaks: {135.1168: 10, 147.1168: 10, 161.1325: 10, 175.1481: 10, 395.3672: 100}
    expect: ASG 29:2;O;Hex;FA 16:0
