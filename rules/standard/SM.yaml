format: 1
class: SM
title: Sphingomyelin
formula: C5H12NO3P
chains: [base, amide]
totals: [20-24:1;O2 even, 26-48:0-6;O2, 49-52:1-7;O2]
standards: [18:1;O2/18:1(d9)]
smiles: "C({sn1})(N{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [tissue, kidney, standards, iontrap]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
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
  - use: choline_potassium
examples:
  - precursor: 761.5814  # [M+CH3COO]-
    polarity: negative
    peaks: {78.9591: 10, 168.0431: 30, 687.5446: 100}
    expect: SM 34:1;O2
  - precursor: 703.5749  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100, 264.2686: 5}
    expect: SM 18:1;O2/16:0
