format: 1
class: LDGTS
title: Monoacylglyceryl trimethylhomoserine, or its isomer of DGTA
formula: C10H21NO5
chains: [{kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}]
rarity: 1.5
smiles: "C(O{sn1})C(O)COCCC(C(=O)[O-])[N+](C)(C)C"
basis:
  sources: [LSG class definitions]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C10H22NO5+, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [C7H14NO2+, NL-H2O]}
examples:
  - precursor: 474.3789  # [M+H]+
    polarity: positive
    peaks: {144.1019: 10, 236.1492: 100, 456.3684: 10}
    expect: LDGTS 16:0
