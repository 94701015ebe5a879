format: 1
class: SM-OH
title: Sphingomyelin with a hydroxy acyl
shorthand: SM
formula: C5H12NO3P
chains: [base, hydroxy_amide]
rarity: 1.5
totals: [28-50:0-4;O3]
smiles: "C({sn1})(N{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates]
ions:
  - use: sphingomyelin_anion
  - adducts: [M+H]
    class_fragments: [use: choline_cation, {fragment: NL-H2O, supporting: true, weight: 0.5}]
    chain_fragments:
      sn1: [{fragment: sph_M+H-2H2O, weight: 0.5}]
      sn2: [remainder]
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium]
  - adducts: [M-CH3]
    requires_adduct: [M+HCOO, M+CH3COO, M+Cl]
    class_fragments: [C4H11NO4P-, {fragment: O3P-, supporting: true, weight: 0.5}]
examples:
  - precursor: 889.7015  # [M+CH3COO]-
    polarity: negative
    peaks: {78.9591: 10, 168.0431: 30, 815.6648: 100}
    expect: SM 42:1;O3
  - precursor: 831.6950  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100, 264.2686: 5}
    expect: SM 18:1;O2/24:0;O
  - precursor: 815.6648  # [M-CH3]-
    polarity: negative
    peaks: {78.9591: 10, 168.0431: 50}
    expect: SM 42:1;O3
