format: 1
class: OxPI
title: Oxidised phosphatidylinositol
shorthand: PI
formula: C9H19O11P
chains: [acyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-12;O1-4, 32-36:0;O1-3 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  spectra: [oxidised, kidney]
ions:
  - use: pi_anion
    needs: chains
    class_fragments: [use: inositol_anion, {compare: C6H10O8P- + C6H8O7P- > 0%, supporting: true, penalty: 2}]
    position_rules: [Unknown]
  - use: oxidised_cation
    adducts: [M+NH4]
examples:
  - precursor: 901.5448  # [M-H]-
    polarity: negative
    peaks: {223.0013: 30, 241.0119: 100, 259.0224: 10, 283.2643: 60, 301.2173: 10, 319.2279: 60,
            581.3096: 10}
    expect: PI 18:0_20:4;O
  - precursor: 920.5859  # [M+NH4]+
    polarity: positive
    peaks: {267.2682: 10, 285.2213: 10, 341.3050: 50, 359.2581: 50, 377.2686: 50, 609.5241: 50,
            625.5190: 50, 643.5296: 50}
    expect: PI 18:0_20:4;O
