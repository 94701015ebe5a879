format: 1
class: GM4
title: Ganglioside GM4
formula: C17H27NO13
chains:
  - {kind: base, allow: [18-20:1;O2 even], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 24:1], rare: [14-26:0-1 even, 23:0]}
totals: [32-44:0-3;O2]
rarity: 2
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(O)C(OC4(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(O)CO)O4)C1O"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments: [use: sialic_acid, {fragment: NL-C11H17NO8, supporting: true}]
examples:
  - precursor: 1017.6844  # [M-H]-
    polarity: negative
    peaks: {87.0088: 10, 290.0881: 100, 726.5889: 10}
    expect: GM4 36:1;O2
