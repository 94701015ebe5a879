format: 1
class: NASer
title: N-acylserine
formula: C3H7NO3
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1.5
smiles: "N({sn1})C(CO)C(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C3H8NO3+, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [C2H6NO+, NL-H2O]}
  - adducts: [M-H]
    class_fragments:
      - {any_of: [C2H4NO2-, C3H6NO3-], required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-CH2O, supporting: true}
examples:
  - precursor: 370.2952  # [M+H]+
    polarity: positive
    peaks: {60.0444: 10, 106.0499: 100, 352.2846: 10}
    expect: NASer 18:1
  - precursor: 342.2650  # [M-H]-
    polarity: negative
    peaks: {74.0248: 100, 104.0353: 100, 312.2544: 10}
    expect: NASer 16:0
