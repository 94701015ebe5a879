format: 1
class: LDGCC
title: Monoacylglyceryl carboxyhydroxymethylcholine
formula: C10H21NO6
chains: [{kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}]
rarity: 1.5
smiles: "C(O{sn1})C(O)COC(C(=O)[O-])OCC[N+](C)(C)C"
basis:
  sources: [LSG class definitions]
ions:
  - adducts: [M+H]
    class_fragments: [{all_of: [C5H14NO+, C6H14NO2+], weight: 1.5}]
examples:
  - precursor: 490.3738  # [M+H]+
    polarity: positive
    peaks: {104.1070: 100, 132.1019: 100}
    expect: LDGCC 16:0
