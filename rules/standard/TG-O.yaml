format: 1
class: TG-O
title: Ether triacylglycerol
shorthand: TG
formula: C3H8O3
chains: [alkyl, acyl, acyl]
totals: [40-68:0-14]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})CO{sn3}"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates]
ions:
  - adducts: [M+NH4]
    class_fragments: [{fragment: self_M+H, supporting: true, weight: 0.5}]
    chain_fragments:
      sn1: [cbdiff-dg_M+H-H2O, remainder]
      sn2: [cbdiff-dgo_M+H-H2O]
      sn3: [cbdiff-dgo_M+H-H2O]
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 0.5
    chain_fragments:
      sn1: [remainder]
      sn2: &acid [cbdiff-dgo_M+Na-H2O, cbdiff-dgo_M+H-H2O]
      sn3: *acid
    position_rules: [Unknown]
examples:
  - precursor: 834.7909  # [M+NH4]+
    polarity: positive
    peaks: {537.5241: 60, 561.5241: 60, 575.5034: 60, 817.7644: 10}
    expect: TG O-16:0_16:0_18:2
  - precursor: 865.7619  # [M+Na]+
    polarity: positive
    peaks: {561.5241: 50, 563.5398: 50, 583.5061: 50, 585.5217: 50}
    expect: TG O-16:0_18:1_18:2
