format: 1
class: AHL
title: N-acylhomoserine lactone; a 3-oxo chain is written 12:1;O
formula: C4H7NO2
chains: [{kind: acyl, allow: [4-18:0 even, 4-16:0-1;O even], rare: [7:0, 12-18:1 even, 12-18:2;O even]}]
rarity: 1
smiles: "O=C1OCCC1N{sn1}"
basis:
  spectra: [outside]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C4H8NO2+, required: true, min_fragment_percent: 5, weight: 1.5}
      - {supporting: true, any_of: [C3H8NO+, C2H4NO2+, C4H6NO+]}
      - {supporting: true, any_of: [fa_M+H-H2O, NL-H2O, NL-CO]}
      - use: chain_debris
examples:
  - precursor: 284.2220  # [M+H]+
    polarity: positive
    peaks: {74.0237: 10, 74.0600: 10, 84.0444: 10, 102.0550: 100, 183.1743: 10, 256.2271: 10,
            266.2115: 10}
    expect: AHL 12:0
