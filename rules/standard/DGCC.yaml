format: 1
class: DGCC
title: Diacylglyceryl carboxyhydroxymethylcholine
formula: C10H21NO6
chains: [&chain {kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}, *chain]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COC(C(=O)[O-])OCC[N+](C)(C)C"
basis:
  sources: [LSG class definitions]
ions:
  - adducts: [M+H]
    class_fragments: [{all_of: [C5H14NO+, C6H14NO2+], weight: 1.5}]
    chain_fragments:
      each: [NL-fa, NL-fa_M+H2O, remainder]
    position_rules: [Unknown]
examples:
  - precursor: 800.6035  # [M+H]+
    polarity: positive
    peaks: {104.1070: 100, 132.1019: 100, 472.3633: 60, 490.3738: 60, 544.3633: 60, 562.3738: 60}
    expect: DGCC 16:0_22:6
