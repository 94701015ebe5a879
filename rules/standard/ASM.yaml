format: 1
class: ASM
title: O-acylsphingomyelin
formula: C5H12NO3P
chains:
  - {kind: base, allow: [18:1;O2], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 23:0, 24:1], rare: [14-26:0-1]}
  - {kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [14-24:0-1 even, 20:4]}
esters: 1
max_level: species  # spectra show the ester, but seldom the other chains
totals: [48-62:1-5;O2]
rarity: 2
basis:
  spectra: [leiden]
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments: [use: choline_cation]
  - adducts: [M+HCOO, M+CH3COO]
    class_fragments: [{all_of: [self_M-CH3, C4H11NO4P-]}]
examples:
  - precursor: 1051.9141  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 124.9998: 10, 184.0733: 100}
    expect: ASM 58:3;O3
