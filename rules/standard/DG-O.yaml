format: 1
class: DG-O
title: Ether diacylglycerol
shorthand: DG
formula: C3H8O3
chains: [alkyl, acyl]
totals: [28-56:0-10]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})CO"
basis:
  spectra: [kidney, brain, leiden]
ions:
  - adducts: [M+NH4]
    needs: chains
    class_fragments: [{fragment: self_M+H-H2O, supporting: true}, use: hydrocarbons]
    chain_fragments:
      sn1: [remainder]  # it leaves as an alcohol
      sn2: [{fragment: mg_M+H-H2O, min_fragment_percent: 20}]
    position_rules: [Unknown]
examples:
  - precursor: 598.5769  # [M+NH4]+
    polarity: positive
    peaks: {339.2894: 60, 563.5398: 10}
    expect: DG O-16:0_18:1
