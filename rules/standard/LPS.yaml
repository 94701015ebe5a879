format: 1
class: LPS
title: Lysophosphatidylserine
block: lysops
formula: C6H14NO8P
chains: [acyl]
totals: [6-8:0 even, 10-28:0-2, 16-28:3-6 even]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)OCC(N)C(=O)O"
basis:
  spectra: [kidney]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - adducts: [M-H]
    needs: either
    class_fragments: [NL-C3H5NO2, {fragment: C3H6O5P-, min_fragment_percent: 30}, use: phosphate]
    chain_fragments:
      sn1: [use: carboxylate]
  - adducts: [M+H]
    rarity: 0.5
    class_fragments: [use: lyso_cations, {supporting: true, any_of: [C3H8NO3+, NL-C3H7NO3]}]
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{at_least: 2, of: [C3H8NNaO6P+, mg_M+H-H2O, mg_M+Na-H2O, lysopa_M+Na-H2O]}]
examples:
  - precursor: 524.2994  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 152.9958: 30, 283.2643: 60, 437.2674: 60}
    expect: LPS 18:0
  - precursor: 526.3139  # [M+H]+
    polarity: positive
    peaks: {106.0499: 10, 155.0104: 10, 267.2682: 10, 341.3050: 100, 421.2714: 10, 508.3034: 10}
    expect: LPS 18:0
  - precursor: 548.2959  # [M+Na]+
    polarity: positive
    peaks: {207.9981: 50, 341.3050: 50, 363.2870: 50, 443.2533: 50}
    expect: LPS 18:0
