format: 1
class: NAGlySer
title: N-acylglycylserine
formula: C5H10N2O4
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6, 14-18:0;O]}]
rarity: 1.5
smiles: "N({sn1})CC(=O)NC(CO)C(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {any_of: [C5H9N2O3+, C3H8NO3+], required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [NL-H2O, NL-C3H7NO3]}
  - adducts: [M-H]
    class_fragments:
      - {any_of: [C4H7N2O-, C2H4NO2-], required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-CH2O, supporting: true}
examples:
  - precursor: 427.3166  # [M+H]+
    polarity: positive
    peaks: {106.0499: 100, 145.0608: 100, 322.2741: 10, 409.3061: 10}
    expect: NAGlySer 18:1
  - precursor: 399.2864  # [M-H]-
    polarity: negative
    peaks: {74.0248: 100, 99.0564: 100, 369.2759: 10}
    expect: NAGlySer 16:0
