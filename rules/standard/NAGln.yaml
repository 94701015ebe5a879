format: 1
class: NAGln
title: N-acylglutamine
formula: C5H10N2O3
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1.5
smiles: "N({sn1})C(CCC(N)=O)C(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {any_of: [C5H8NO3+, C5H11N2O3+], required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [C4H6NO+, NL-NH3]}
  - adducts: [M-H]
    class_fragments:
      - {fragment: C5H9N2O3-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [C5H7N2O2-, NL-H2O]}
examples:
  - precursor: 411.3217  # [M+H]+
    polarity: positive
    peaks: {84.0444: 10, 130.0499: 100, 147.0764: 100, 394.2952: 10}
    expect: NAGln 18:1
  - precursor: 383.2915  # [M-H]-
    polarity: negative
    peaks: {127.0513: 10, 145.0619: 100, 365.2810: 10}
    expect: NAGln 16:0
