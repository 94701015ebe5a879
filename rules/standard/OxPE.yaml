format: 1
class: OxPE
title: Oxidised phosphatidylethanolamine
shorthand: PE
formula: C5H14NO6P
chains: [acyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-12;O1-4, 32-36:0;O1-3 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN"
basis:
  spectra: [oxidised, kidney]
ions:
  - use: pe_anion
    needs: chains
    position_rules: [Unknown]
  - use: oxidised_cation
    adducts: [M+H]
examples:
  - precursor: 782.5341  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 140.0118: 60, 196.0380: 30, 283.2643: 60, 301.2173: 10, 319.2279: 60,
            480.3096: 10}
    expect: PE 18:0_20:4;O
  - precursor: 784.5487  # [M+H]+
    polarity: positive
    peaks: {267.2682: 10, 285.2213: 10, 341.3050: 50, 359.2581: 50, 377.2686: 50, 609.5241: 50,
            625.5190: 50, 643.5296: 50}
    expect: PE 18:0_20:4;O
