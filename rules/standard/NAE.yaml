format: 1
class: NAE
title: N-acylethanolamine
formula: C2H7NO
chains: [acyl]
rarity: 1
totals: [12-26:0-6]
smiles: "OCCN{sn1}"
basis:
  spectra: [small_lipids]
  sources: [an open-source N-acyl amide library (computed and not measured)]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C2H8NO+, min_fragment_percent: 10, weight: 1.5, penalty: 1}
      # Many scans start above m/z 62, or pass it poorly.
      - {all_of: [NL-H2O, any_of: [NL-NH3, NL-C2H7NO]]}
      - {fragment: NL-C2H9NO2, supporting: true, occasional: true, when: {double_bonds: 1+}}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
      - {compare: NL-H4O2 + NL-CH4O2 > NL-NH3 + C2H8NO+ + NL-C2H7NO, excluding: true}  # a sphingoid base
      - {compare: C3H10NO+ + NL-C3H9NO > C2H8NO+ + NL-C2H7NO, excluding: true}  # an isopropanolamide
  - adducts: [M+HCOO, M+CH3COO]
    rarity: 1.5
    class_fragments: [{all_of: [self_M-H, any_of: [self_M-H-H2, self_M-H-CH2O, self_M-H-H2O, fa_M-H]]}]
examples:
  - precursor: 348.2897  # [M+H]+
    polarity: positive
    peaks: {62.0600: 100, 330.2791: 10}
    expect: NAE 20:4
  - precursor: 344.2806  # [M+HCOO]-
    polarity: negative
    peaks: {255.2330: 50, 268.2646: 50, 280.2646: 50, 296.2595: 50, 298.2752: 50}
    expect: NAE 16:0
  - precursor: 358.2963  # [M+CH3COO]-
    polarity: negative
    peaks: {255.2330: 50, 268.2646: 50, 280.2646: 50, 296.2595: 50, 298.2752: 50}
    expect: NAE 16:0
