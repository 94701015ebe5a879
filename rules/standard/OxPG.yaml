format: 1
class: OxPG
title: Oxidised phosphatidylglycerol
shorthand: PG
formula: C6H15O8P
chains: [acyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-12;O1-4, 32-36:0;O1-3 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)CO"
basis:
  spectra: [oxidised]
ions:
  - use: pg_anion
    needs: chains
    position_rules: [Unknown]
  - use: oxidised_cation
    adducts: [M+NH4]
examples:
  - precursor: 785.4974  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 255.2330: 60, 301.2173: 10, 319.2279: 60, 483.2728: 10}
    expect: PG 16:0_20:4;O
  - precursor: 780.5385  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 261.2213: 10, 313.2737: 50, 335.2581: 50, 353.2686: 50, 557.4928: 50,
            573.4877: 50, 591.4983: 50}
    expect: PG 16:0_18:2;O
