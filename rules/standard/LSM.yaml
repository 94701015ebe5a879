format: 1
class: LSM
title: Lysosphingomyelin
formula: C5H12NO3P
chains: [base]
rarity: 1.5
smiles: "C({sn1})(N)COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  sources: [LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments: [use: choline_cation, {fragment: sph_M+H-2H2O, supporting: true}]
  - adducts: [M+HCOO, M+CH3COO]
    class_fragments: [{all_of: [self_M-CH3, C4H11NO4P-]}]
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium]
examples:
  - precursor: 465.3452  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100}
    expect: LSM 18:1;O2
  - precursor: 487.3271  # [M+Na]+
    polarity: positive
    peaks: {86.0964: 10, 146.9818: 50, 282.2791: 50, 304.2611: 50, 428.2536: 50}
    expect: LSM 18:1;O2
