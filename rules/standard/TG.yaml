format: 1
class: TG
title: Triacylglycerol
formula: C3H8O3
chains: [storage, storage, storage]
totals: [18-22:0 even, 24-72:0-18]
standards: [15:0/18:1(d7)/15:0]
smiles: "C(O{sn1})C(O{sn2})CO{sn3}"
basis:
  spectra: [kidney, brain, leiden]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+NH4]
    needs: either
    class_fragments:
      - {fragment: self_M+H, supporting: true, weight: 0.5}
      # At the highest energies, only pieces of acyl chains and no head group.
      - {occasional: true, weight: 0.5, all_of: [use: shattered, any_of: [C5H9O+, C6H9O+, C6H11O+, C7H11O+]]}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
    chain_fragments:
      each:
        - cbdiff-dg_M+H-H2O
        - {occasional: true, weight: 0.3, all_of: [use: shattered, any_of: [fa_M+H-H2O, mg_M+H-H2O]]}
        - {supporting: true, weight: 0.3, any_of: [fa_M+H-H2O, mg_M+H-H2O]}
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 0.5
    chain_fragments:
      each: [cbdiff-dg_M+Na-H2O, cbdiff-dg_M+H-H2O]
    position_rules: [Unknown]
  - adducts: [M+K]
    rarity: 1.5
    totals: [44-58:0-10 even]
    chain_fragments:
      each: [cbdiff-dg_M+K-H2O, cbdiff-dg_M+H-H2O]
    position_rules: [Unknown]
  - adducts: [M+H]
    rarity: 2
    totals: [44-58:2-10 even]  # saturated ones do not survive protonation
    chain_fragments:
      each: [cbdiff-dg_M+H-H2O, {supporting: true, weight: 0.3, any_of: [fa_M+H-H2O, mg_M+H-H2O]}]
    position_rules: [Unknown]
examples:
  - precursor: 874.7858  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 263.2369: 10, 265.2526: 10, 575.5034: 60, 577.5190: 60, 601.5190: 60,
            857.7593: 10}
    expect: TG 16:0_18:1_18:2
  - precursor: 895.7151  # [M+K]+
    polarity: positive
    peaks: {575.5034: 50, 577.5190: 50, 601.5190: 50, 613.4593: 50, 615.4749: 50, 639.4749: 50}
    expect: TG 16:0_18:1_18:2
  - precursor: 857.7593  # [M+H]+
    polarity: positive
    peaks: {575.5034: 50, 577.5190: 50, 601.5190: 50}
    expect: TG 16:0_18:1_18:2
