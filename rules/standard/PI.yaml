format: 1
class: PI
title: Phosphatidylinositol
formula: C9H19O11P
chains: [acyl, acyl]
totals: [12-22:0 even, 24-48:0-12]
standards: [15:0/18:1(d7)]
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  spectra: [tissue, kidney, iontrap]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - use: pi_anion
  - use: head_loss_cation
    adducts: [M+NH4]
  - use: head_loss_cation
    adducts: [M+H]
    rarity: 1
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{fragment: C6H13NaO9P+, required: true, min_fragment_percent: 5}, {fragment: dg_M+H-H2O, supporting: true, penalty: 1}]
examples:
  - precursor: 885.5499  # [M-H]-
    polarity: negative
    peaks: {223.0013: 30, 241.0119: 100, 259.0224: 10, 259.2431: 10, 283.2643: 60, 303.2330: 60,
            581.3096: 10}
    expect: PI 18:0_20:4
  - precursor: 904.5910  # [M+NH4]+
    polarity: positive
    peaks: {71.0855: 10, 627.5347: 100}
    expect: PI 38:4
