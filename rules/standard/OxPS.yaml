format: 1
class: OxPS
title: Oxidised phosphatidylserine
shorthand: PS
formula: C6H14NO8P
chains: [acyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-12;O1-4, 32-36:0;O1-3 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(N)C(=O)O"
basis:
  spectra: [oxidised, kidney]
ions:
  - use: ps_anion
    needs: chains
    class_fragments: [{fragment: NL-C3H5NO2, weight: 1.5, penalty: 2}, use: glycerophosphate]
    position_rules: [Unknown]
  - use: oxidised_cation
    adducts: [M+H]
examples:
  - precursor: 850.5240  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 283.2643: 60, 343.2279: 60, 419.2568: 30, 437.2674: 10, 479.2204: 30,
            497.2310: 10, 763.4919: 100}
    expect: PS 18:0_22:6;O
  - precursor: 828.5385  # [M+H]+
    polarity: positive
    peaks: {267.2682: 10, 285.2213: 10, 341.3050: 50, 359.2581: 50, 377.2686: 50, 609.5241: 50,
            625.5190: 50, 643.5296: 50}
    expect: PS 18:0_20:4;O
