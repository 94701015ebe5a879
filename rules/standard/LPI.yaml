format: 1
class: LPI
title: Lysophosphatidylinositol
block: lysopi
formula: C9H19O11P
chains: [acyl]
totals: [6-8:0 even, 10-28:0-2, 16-28:3-6 even]
smiles: "C(O{sn1})C(O)COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  spectra: [kidney, iontrap]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - adducts: [M-H]
    needs: either
    class_fragments: [use: inositol_anion, {fragment: NL-C6H12O6, supporting: true}]
    chain_fragments:
      sn1: [use: carboxylate]
  - use: lyso_cation
    adducts: [M+H, M+NH4]
    rarity: 0.5
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{at_least: 2, of: [C6H13NaO9P+, mg_M+H-H2O, mg_M+Na-H2O, lysopa_M+Na-H2O]}]
examples:
  - precursor: 599.3202  # [M-H]-
    polarity: negative
    peaks: {223.0013: 30, 241.0119: 100, 259.0224: 10, 283.2643: 60}
    expect: LPI 18:0
  - precursor: 601.3347  # [M+H]+
    polarity: positive
    peaks: {155.0104: 10, 267.2682: 10, 341.3050: 100, 583.3242: 10}
    expect: LPI 18:0
  - precursor: 618.3613  # [M+NH4]+
    polarity: positive
    peaks: {155.0104: 10, 267.2682: 10, 341.3050: 100, 583.3242: 10}
    expect: LPI 18:0
  - precursor: 623.3167  # [M+Na]+
    polarity: positive
    peaks: {283.0189: 50, 341.3050: 50, 363.2870: 50, 443.2533: 50}
    expect: LPI 18:0
