format: 1
class: NAVal
title: N-acylvaline
formula: C5H11NO2
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1.5
smiles: "N({sn1})C(C(C)C)C(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {all_of: [C5H12NO2+, C4H10N+], required: true, min_fragment_percent: 1, weight: 1.5}
      - {fragment: NL-CH2O2, supporting: true}
  - adducts: [M-H]
    class_fragments:
      - {fragment: C5H10NO2-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-CO2, supporting: true}
examples:
  - precursor: 382.3316  # [M+H]+
    polarity: positive
    peaks: {72.0808: 100, 118.0863: 100, 336.3261: 10}
    expect: NAVal 18:1
  - precursor: 354.3014  # [M-H]-
    polarity: negative
    peaks: {116.0717: 100, 310.3115: 10}
    expect: NAVal 16:0
