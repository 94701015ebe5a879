format: 1
class: LPA
title: Lysophosphatidic acid
block: lysopa
formula: C3H9O6P
chains: [acyl]
totals: [6-8:0 even, 10-28:0-2, 16-28:3-6 even]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)O"
basis:
  spectra: [kidney]
  sources: [LipidCreator fragment table, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    class_fragments: [{fragment: C3H6O5P-, required: true, min_fragment_percent: 10}, use: phosphate]
    chain_fragments:
      sn1: [use: carboxylate]
  - use: lyso_cation
    adducts: [M+H, M+NH4]
    rarity: 0.5
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{at_least: 2, of: [H3NaO4P+, mg_M+H-H2O, mg_M+Na-H2O]}]
examples:
  - precursor: 435.2517  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 152.9958: 60, 281.2486: 60}
    expect: LPA 18:1
  - precursor: 437.2663  # [M+H]+
    polarity: positive
    peaks: {155.0104: 10, 265.2526: 10, 339.2894: 100, 419.2557: 10}
    expect: LPA 18:1
  - precursor: 454.2928  # [M+NH4]+
    polarity: positive
    peaks: {155.0104: 10, 265.2526: 10, 339.2894: 100, 419.2557: 10}
    expect: LPA 18:1
  - precursor: 459.2482  # [M+Na]+
    polarity: positive
    peaks: {120.9661: 50, 339.2894: 50, 361.2713: 50}
    expect: LPA 18:1
