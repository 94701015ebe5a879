format: 1
class: NAGly
title: N-acylglycine
formula: C2H5NO2
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6, 14-18:0;O]}]
rarity: 1.5
smiles: "N({sn1})CC(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C2H6NO2+, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [NL-C2H5NO2, NL-H2O]}
  - adducts: [M-H]
    class_fragments:
      - {fragment: C2H4NO2-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-CO2, supporting: true}
examples:
  - precursor: 340.2846  # [M+H]+
    polarity: positive
    peaks: {76.0393: 100, 265.2526: 10, 322.2741: 10}
    expect: NAGly 18:1
  - precursor: 312.2544  # [M-H]-
    polarity: negative
    peaks: {74.0248: 100, 268.2646: 10}
    expect: NAGly 16:0
