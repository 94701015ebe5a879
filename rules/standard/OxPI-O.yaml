format: 1
class: OxPI-O
title: Oxidised ether phosphatidylinositol
shorthand: PI
formula: C9H19O11P
chains: [alkyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-9;O1-4]
rarity: 2.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  spectra: [oxidised]
ions:
  - use: ether_pi_anion
    needs: both
    position_rules: [Unknown]
examples:
  - precursor: 859.5342  # [M-H]-
    polarity: negative
    peaks: {223.0013: 30, 241.0119: 100, 259.0224: 10, 301.2173: 10, 319.2279: 60, 377.2462: 60,
            539.2991: 30, 557.3096: 20}
    expect: PI O-16:0_20:4;O
