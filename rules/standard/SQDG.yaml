format: 1
class: SQDG
title: Sulfoquinovosyldiacylglycerol
formula: C9H18O10S
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COC1OC(CS(=O)(=O)O)C(O)C(O)C1O"
basis:
  spectra: [kidney]
  sources: [LipidCalculator diagnostic ions]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: C6H9O7S-, penalty: 1}
      - {all_of: [HO3S-, any_of: [C4H5O5S-, C4H5O4S-, CH3O3S-]], occasional: true}
      - {fragment: HO3S-, supporting: true}
    chain_fragments:
      each: [fa_M-H, NL-fa]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    needs: either
    class_fragments:
      - {any_of: [dg_M+H-H2O, dg_M+H], min_fragment_percent: 5, penalty: 2}
      - {use: hydrocarbons, occasional: true}
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
examples:
  - precursor: 834.5396  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 261.2213: 10, 313.2737: 60, 335.2581: 60, 573.4877: 60, 591.4983: 30}
    expect: SQDG 16:0_18:3
