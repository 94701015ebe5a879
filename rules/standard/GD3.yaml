format: 1
class: GD3
title: Ganglioside GD3
formula: C34H54N2O26
chains: [base, amide]
rarity: 1
totals: [30-46:0-3;O2]
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M-2H, M-H]
    class_fragments:
      - {fragment: C11H16NO8-, weight: 1.5, penalty: 2}
      - {any_of: [self_M-H-C11H17NO8, self_M-H-C22H34N2O16], min_fragment_percent: 2, occasional: true}
      - {fragment: C22H33N2O16-, supporting: true}
      - {fragment: C3H3O3-, supporting: true, weight: 0.5}
  - use: sialic_cation
    adducts: [M+H, M+NH4, M+2H, M+2NH4]
    rarity: 0.5
examples:
  - precursor: 720.8970  # [M-2H]2-
    polarity: negative
    peaks: {87.0088: 10, 290.0881: 100}
    expect: GD3 34:1;O2
  - precursor: 1472.8472  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 274.0921: 50, 282.2791: 10, 284.2948: 10, 292.1027: 50,
            530.5295: 10, 548.5401: 10}
    expect: GD3 18:1;O2/18:0
  - precursor: 1489.8737  # [M+NH4]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 274.0921: 50, 282.2791: 10, 284.2948: 10, 292.1027: 50,
            530.5295: 10, 548.5401: 10}
    expect: GD3 18:1;O2/18:0
  - precursor: 736.9272  # [M+2H]2+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 274.0921: 50, 282.2791: 10, 284.2948: 10, 292.1027: 50,
            530.5295: 10, 548.5401: 10}
    expect: GD3 18:1;O2/18:0
  - precursor: 753.9538  # [M+2NH4]2+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 274.0921: 50, 282.2791: 10, 284.2948: 10, 292.1027: 50,
            530.5295: 10, 548.5401: 10}
    expect: GD3 18:1;O2/18:0
