format: 1
class: LPS
title: Lysophosphatidylserine
block: lysops
formula: C6H14NO8P
chains: [acyl]
totals: [10-28:0-6]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)OCC(N)C(=O)O"
basis:
  spectra: [kidney]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - adducts: [M-H]
    class_fragments: [NL-C3H5NO2, {fragment: C3H6O5P-, min_fragment_percent: 30}, use: phosphate]
    chain_fragments:
      sn1: [use: carboxylate]
examples:
  - precursor: 524.2994  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 152.9958: 30, 283.2643: 60, 437.2674: 60}
    expect: LPS 18:0
