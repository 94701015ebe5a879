format: 1
class: NAT
title: N-acyltaurine
formula: C2H7NO3S
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1
smiles: "N({sn1})CCS(=O)(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C2H8NO3S+, required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-H2O, supporting: true}
  - adducts: [M-H]
    class_fragments:
      - {any_of: [O3S-, C2H6NO3S-, C2H3O3S-], required: true, min_fragment_percent: 10, weight: 1.5}
examples:
  - precursor: 390.2673  # [M+H]+
    polarity: positive
    peaks: {126.0219: 100, 372.2567: 10}
    expect: NAT 18:1
  - precursor: 362.2371  # [M-H]-
    polarity: negative
    peaks: {79.9574: 100, 106.9808: 100, 124.0074: 100}
    expect: NAT 16:0
