format: 1
class: PAF
title: Platelet-activating factor, an ether phosphatidylcholine with a very short acyl
shorthand: PC
formula: C8H20NO6P
chains: [{kind: alkyl, allow: [16-18:0-1 even]}, {kind: acyl, allow: [2:0], rare: [3-4:0]}]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - use: choline_cation
      # Its isomers, the lysophosphatidylcholines, give choline and lose water.
      - {compare: C5H14NO+ + NL-H2O > 0.05 * C5H15NO4P+, excluding: true}
    chain_fragments:
      sn1: [{any_of: [lysopco_M+H, lysopco_M+H-H2O], weight: 1.5}]
      sn2: [remainder]
    position_rules: [Unknown]
  - adducts: [M+HCOO, M+CH3COO, M+Cl]
    needs: both
    class_fragments: [use: choline_anion]
    chain_fragments:
      sn1: [lysopco_M-CH3, lysopco_M-CH3-H2O]
      sn2: [remainder, {fragment: fa_M-H, supporting: true}]
    position_rules: [Unknown]
examples:
  - precursor: 524.3711  # [M+H]+
    polarity: positive
    peaks: {86.0964: 3, 124.9998: 3, 184.0733: 100, 464.3499: 3, 482.3605: 3}
    expect: PC O-16:0_2:0
  - precursor: 568.3620  # [M+HCOO]-
    polarity: negative
    peaks: {59.0139: 10, 168.0431: 10, 224.0693: 10, 448.3197: 50, 466.3303: 50, 508.3409: 100}
    expect: PC O-16:0_2:0
  - precursor: 582.3776  # [M+CH3COO]-
    polarity: negative
    peaks: {59.0139: 10, 168.0431: 10, 224.0693: 10, 448.3197: 50, 466.3303: 50, 508.3409: 100}
    expect: PC O-16:0_2:0
  - precursor: 558.3332  # [M+Cl]-
    polarity: negative
    peaks: {59.0139: 10, 168.0431: 10, 224.0693: 10, 448.3197: 50, 466.3303: 50, 508.3409: 100}
    expect: PC O-16:0_2:0
