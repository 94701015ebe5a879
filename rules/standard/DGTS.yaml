format: 1
class: DGTS
title: Diacylglyceryl trimethylhomoserine
formula: C10H21NO5
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COCCC(C(=O)[O-])[N+](C)(C)C"
basis:
  sources: [LipidCalculator diagnostic ions, MS-DIAL spectrum generators]
ions:
  - adducts: [M+H]
    class_fragments: [{fragment: C10H22NO5+, weight: 1.5}, C7H14NO2+]
    chain_fragments:
      each: [NL-fa, NL-fa_M+H2O, remainder]
    position_rules: [Unknown]
examples:
  - precursor: 736.6086  # [M+H]+
    polarity: positive
    peaks: {144.1019: 30, 236.1492: 100, 456.3684: 60, 474.3789: 30, 480.3684: 60, 498.3789: 30}
    expect: DGTS 16:0_18:2
