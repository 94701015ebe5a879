format: 1
class: LPA
title: Lysophosphatidic acid
block: lysopa
formula: C3H9O6P
chains: [acyl]
totals: [10-28:0-6]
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
examples:
  - precursor: 435.2517  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 152.9958: 60, 281.2486: 60}
    expect: LPA 18:1
