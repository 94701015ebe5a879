format: 1
class: GQ1
title: Ganglioside GQ1 and its isomers
formula: C70H111N5O52
chains:
  - {kind: base, allow: [18-20:1;O2 even], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 24:1], rare: [14-26:0-1 even, 23:0]}
totals: [32-44:0-3;O2]
rarity: 1.5
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(OC3OC(CO)C(O)C(OC5OC(CO)C(O)C(OC7(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(OC8(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(O)CO)O8)CO)O7)C5O)C3NC(C)=O)C(OC4(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(OC6(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(O)CO)O6)CO)O4)C2O)C(O)C1O"
basis:
  sources: [by analogy with GM3 and GD3 in LipidCreator fragment table]
ions:
  - adducts: [M-2H, M-3H]
    class_fragments: [use: sialic_acid, {fragment: C22H33N2O16-, supporting: true}]
examples:
  - precursor: 1208.5742  # [M-2H]2-
    polarity: negative
    peaks: {87.0088: 10, 290.0881: 100, 581.1836: 10}
    expect: GQ1 36:1;O2
