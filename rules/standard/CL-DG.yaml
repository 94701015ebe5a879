format: 1
class: CL-DG
title: Cardiolipin, read from its two diacyl halves
shorthand: CL
# Each position stands for two acyl chains, which hold one more O and two fewer H than one chain.
formula: C9H18O15P2
chains:
  - &half {kind: acyl, allow: [32-36:1-4 even, 36-40:4-8 even, 28-32:0 even], rare: [28-38:0-5, 34-44:5-12 even, 38-44:1-4 even]}
  - *half
rarity: 1
max_level: species
basis:
  spectra: [brain, leiden]
ions:
  - adducts: [M+NH4, M+H]
    needs: chains
    class_fragments: [{fragment: self_M+H, supporting: true, when: {adducts: [M+NH4]}}, {use: hydrocarbons, occasional: true}]
    chain_fragments:
      each: [{fragment: diacyl_M+H-H2O, min_fragment_percent: 5, weight: 1.5}]
    position_rules: [Unknown]
  - adducts: [M-H]
    rarity: 0.7  # CL reads this ion further, where the chains show
    needs: chains
    class_fragments: [use: glycerophosphate]
    chain_fragments:
      each:
        - {fragment: diacyl_M-H+HPO3, required: true}  # a phosphatidic acid
        - {supporting: true, weight: 0.5, any_of: [diacyl_M-H+C3H5O4P, diacyl_M-H+C3H6O7P2]}
    position_rules: [Unknown]
examples:
  - precursor: 1443.0061  # [M+NH4]+
    polarity: positive
    peaks: {575.5034: 100, 599.5034: 100, 1425.9795: 10}
    expect: CL 70:6
  - precursor: 1425.9795  # [M+H]+
    polarity: positive
    peaks: {575.5034: 100, 599.5034: 100}
    expect: CL 70:6
  - precursor: 1423.9650  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 671.4657: 50, 695.4657: 50, 727.4919: 10, 751.4919: 10, 807.4583: 10,
            831.4583: 10}
    expect: CL 70:6
