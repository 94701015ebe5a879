format: 1
class: PI-O
title: Ether phosphatidylinositol
shorthand: PI
formula: C9H19O11P
chains: [alkyl, acyl]
totals: [28-35:0-5, 34:6, 36-56:0-10]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  spectra: [kidney]
ions:
  - use: ether_pi_anion
examples:
  - precursor: 843.5393  # [M-H]-
    polarity: negative
    peaks: {223.0013: 30, 241.0119: 100, 259.0224: 10, 259.2431: 10, 303.2330: 60, 377.2462: 60,
            539.2991: 30, 557.3096: 20}
    expect: PI O-16:0_20:4
