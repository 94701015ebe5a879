format: 1
class: NAAla
title: N-acylalanine
formula: C3H7NO2
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1.5
smiles: "N({sn1})C(C)C(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C3H8NO2+, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [C2H6N+, NL-CH2O2]}
  - adducts: [M-H]
    class_fragments:
      - {fragment: C3H6NO2-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-CO2, supporting: true}
examples:
  - precursor: 354.3003  # [M+H]+
    polarity: positive
    peaks: {90.0550: 100, 308.2948: 10}
    expect: NAAla 18:1
  - precursor: 326.2701  # [M-H]-
    polarity: negative
    peaks: {88.0404: 100, 282.2802: 10}
    expect: NAAla 16:0
