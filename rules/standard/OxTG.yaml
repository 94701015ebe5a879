format: 1
class: OxTG
title: Oxidised triacylglycerol
shorthand: TG
formula: C3H8O3
chains: [usual, usual, oxidised]
totals: [36-62:0-14;O1-4]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})CO{sn3}"
basis:
  spectra: [kidney]
ions:
  - adducts: [M+NH4]
    class_fragments: [{supporting: true, any_of: [self_M+H-H2O, self_M+H]}]
    chain_fragments:
      sn1: &plain [cbdiff-dg_M+H-H2O, cbdiff-dg_M+H-2H2O]  # the ion keeps the oxidised chain
      sn2: *plain
      sn3:
        - cbdiff-dg_M+H-H2O
        - {supporting: true, weight: 0.5, any_of: [fa_M+H-H2O, fa_M+H-2H2O]}
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 0.5
    totals: [48-58:1-9;O1-2 even]
    chain_fragments:
      each: [cbdiff-dg_M+Na-H2O, cbdiff-dg_M+H-H2O]
    position_rules: [Unknown]
examples:
  - precursor: 890.7807  # [M+NH4]+
    polarity: positive
    peaks: {279.2319: 10, 573.4877: 30, 577.5190: 60, 591.4983: 60, 599.5034: 30, 617.5140: 60,
            855.7436: 10}
    expect: TG 16:0_18:1_18:2;O
  - precursor: 895.7361  # [M+Na]+
    polarity: positive
    peaks: {577.5190: 50, 591.4983: 50, 599.5010: 50, 613.4802: 50, 617.5140: 50, 639.4959: 50}
    expect: TG 16:0_18:1_18:2;O
