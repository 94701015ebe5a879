format: 1
class: CAR
title: Acylcarnitine
formula: C7H15NO3
chains:
  - kind: acyl
    allow: [2-26:0, 4-26:1, 10-24:2 even, 16-22:3-4 even, 20-22:5 even, 22:6,
            4-6:0;O, 8-18:0-1;O even, 3-6:1;O2]
    rare: [3:1, 27-28:0-1, 6-26:2, 8-26:3-4 even, 24:5-6,
           3-26:0-1;O, 10-22:2-4;O even, 7-22:1-2;O2, 5-6:2;O2]
smiles: "C[N+](C)(C)CC(O{sn1})CC(=O)[O-]"
basis:
  spectra: [kidney, standards, small_lipids, hcd]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C4H5O2+, min_fragment_percent: 5, weight: 1.5, penalty: 2}
      - {supporting: true, any_of: [NL-C3H9N, C3H10N+, C7H14NO2+, fa_M+H-H2O]}
      - {any_of: [NL-C3H9N, C7H14NO2+], min_fragment_percent: 20, weight: 0}  # for scans from m/z 100
      - {supporting: true, occasional: true, when: {oxygens: 1+}, any_of: [C4H7O3+, C6H9O4+, NL-C3H11NO, fa_M+H-2H2O]}
      - {compare: C4H8NO2+ > C4H5O2+, excluding: true}  # an acyl-homoserine lactone
      - {compare: C5H7O2+ > C4H5O2+, excluding: true}  # the methyl ester of a shorter one
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{at_least: 2, of: [NL-C3H9N, C4H4NaO2+, C7H14NO2+, fa_M+Na]}]
examples:
  - precursor: 400.3421  # [M+H]+
    polarity: positive
    peaks: {85.0284: 100, 341.2686: 10}
    expect: CAR 16:0
