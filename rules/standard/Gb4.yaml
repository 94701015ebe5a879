format: 1
class: Gb4
title: Globoside and its isomers
formula: C26H43NO20
chains:
  - {kind: base, allow: [18-20:1;O2 even], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 24:1], rare: [14-26:0-1 even, 23:0]}
totals: [32-44:0-3;O2]
rarity: 1
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(OC4OC(CO)C(O)C(OC3OC(CO)C(O)C(O)C3NC(C)=O)C4O)C(O)C2O)C(O)C1O"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - {required: true, weight: 1.5, any_of: [C8H14NO5+, C14H24NO10+]}
      - {supporting: true, any_of: [cer_M+H-H2O, cer_M+H-2H2O, self_M+H-H2O]}
    chain_fragments: {use: dihydroxy_cations}
  - adducts: [M+HCOO, M+CH3COO, M-H]
    class_fragments:
      - {at_least: 2, of: [hex3cer_M-H, hex2cer_M-H, cer_M-H, C8H12NO5-]}
      - {use: deprotonated, supporting: true}
examples:
  - precursor: 1227.7572  # [M+H]+
    polarity: positive
    peaks: {204.0866: 100, 252.2686: 10, 256.2635: 10, 264.2686: 100, 282.2791: 10, 366.1395: 100,
            502.4982: 10, 520.5088: 10, 1209.7466: 10}
    expect: Gb4 18:1;O2/16:0
