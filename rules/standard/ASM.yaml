format: 1
class: ASM
title: O-acylsphingomyelin
formula: C5H12NO3P
chains:
  - {kind: base, allow: [18:1;O2], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 23:0, 24:1], rare: [14-26:0-1]}
  - {kind: acyl, allow: [16:0, 18:0-2]}
esters: 1
max_level: species  # spectra show the ester, but seldom the other chains
totals: [48-62:1-5;O2]
rarity: 2
basis:
  spectra: [leiden]
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  # A sphingomyelin with a very long hydroxy chain has the same formula, but loses no fatty acid.
  - adducts: [M+H]
    class_fragments:
      - use: choline_cation
      - {required: true, weight: 0.5, any_of: [NL-C16H32O2, NL-C18H36O2, NL-C18H34O2, NL-C18H32O2]}
  - adducts: [M+HCOO, M+CH3COO]
    class_fragments:
      - {fragment: self_M-CH3, required: true, weight: 1.5}
      - {required: true, weight: 0.5, any_of: [C16H31O2-, C18H35O2-, C18H33O2-, C18H31O2-]}
      - {fragment: C4H11NO4P-, supporting: true}
examples:
  - precursor: 1051.9141  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 124.9998: 10, 184.0733: 100, 767.6425: 60, 769.6582: 60, 771.6738: 60,
            795.6738: 60}
    expect: ASM 58:3;O3
