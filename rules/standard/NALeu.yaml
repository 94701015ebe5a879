format: 1
class: NALeu
title: N-acylleucine or -isoleucine
formula: C6H13NO2
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1.5
smiles: "N({sn1})C(CC(C)C)C(=O)O"
basis:
  spectra: [outside]
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {all_of: [C6H14NO2+, C5H12N+], required: true, min_fragment_percent: 1, weight: 1.5}
      - {supporting: true, any_of: [NL-CH2O2, NL-H2O]}
  - adducts: [M-H]
    class_fragments:
      - {fragment: C6H12NO2-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-CO2, supporting: true}
examples:
  - precursor: 396.3472  # [M+H]+
    polarity: positive
    peaks: {86.0964: 100, 132.1019: 100, 350.3417: 10, 378.3367: 10}
    expect: NALeu 18:1
  - precursor: 368.3170  # [M-H]-
    polarity: negative
    peaks: {130.0874: 100, 324.3272: 10}
    expect: NALeu 16:0
