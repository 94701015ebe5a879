format: 1
class: GM2
title: Ganglioside GM2
formula: C31H50N2O23
chains:
  - {kind: base, allow: [18-20:1;O2 even], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 24:1], rare: [14-26:0-1 even, 23:0]}
totals: [32-44:0-3;O2]
rarity: 1
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(OC3OC(CO)C(O)C(O)C3NC(C)=O)C(OC4(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(O)CO)O4)C2O)C(O)C1O"
basis:
  sources: [by analogy with GM3 and GD3 in LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments: [use: sialic_acid, {fragment: NL-C11H17NO8, supporting: true}]
  - adducts: [M+H]
    class_fragments:
      - {all_of: [{any_of: [C11H18NO8+, C11H16NO7+]}, {any_of: [C8H14NO5+, C14H24NO10+]}]}
      - {supporting: true, any_of: [cer_M+H-H2O, cer_M+H-2H2O]}
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 1382.8166  # [M-H]-
    polarity: negative
    peaks: {87.0088: 10, 290.0881: 100, 1091.7211: 10}
    expect: GM2 36:1;O2
