format: 1
class: LPG
title: Lysophosphatidylglycerol
block: lysopg
formula: C6H15O8P
chains: [acyl]
totals: [6-8:0 even, 10-28:0-2, 16-28:3-6 even]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)OCC(O)CO"
basis:
  spectra: [kidney]
  sources: [LipidMS 3.0.5 manual, LipidCreator fragment table]
ions:
  - adducts: [M-H]
    needs: chains
    class_fragments: [{any_of: [C3H6O5P-, C6H12O7P-, C6H14O8P-], penalty: 2}, use: phosphate]
    chain_fragments:
      sn1: [use: carboxylate]
  - use: lyso_cation
    adducts: [M+H, M+NH4]
    rarity: 0.5
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{at_least: 2, of: [C3H9NaO6P+, mg_M+H-H2O, mg_M+Na-H2O, lysopa_M+Na-H2O]}]
examples:
  - precursor: 509.2885  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 152.9958: 60, 227.0326: 30, 245.0432: 20, 281.2486: 60}
    expect: LPG 18:1
  - precursor: 511.3030  # [M+H]+
    polarity: positive
    peaks: {155.0104: 10, 265.2526: 10, 339.2894: 100, 493.2925: 10}
    expect: LPG 18:1
  - precursor: 528.3296  # [M+NH4]+
    polarity: positive
    peaks: {155.0104: 10, 265.2526: 10, 339.2894: 100, 493.2925: 10}
    expect: LPG 18:1
  - precursor: 533.2850  # [M+Na]+
    polarity: positive
    peaks: {195.0029: 50, 339.2894: 50, 361.2713: 50, 441.2376: 50}
    expect: LPG 18:1
