format: 1
class: PI-O
title: Ether phosphatidylinositol
shorthand: PI
formula: C9H19O11P
chains: [alkyl, acyl]
totals: [28-35:0-5, 34:6, 36-46:0-6, 36-46:7-10 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  spectra: [kidney]
ions:
  - use: ether_pi_anion
  - adducts: [M+NH4]
    rarity: 0.5
    class_fragments: [{fragment: NL-C6H16NO9P, required: true, min_fragment_percent: 5}]
    chain_fragments: {sn1: [remainder], sn2: [use: acyl_cations]}
    position_rules: [Unknown]
examples:
  - precursor: 843.5393  # [M-H]-
    polarity: negative
    peaks: {223.0013: 30, 241.0119: 100, 259.0224: 10, 259.2431: 10, 303.2330: 60, 377.2462: 60,
            539.2991: 30, 557.3096: 20}
    expect: PI O-16:0_20:4
  - precursor: 862.5804  # [M+NH4]+
    polarity: positive
    peaks: {287.2369: 10, 361.2737: 50, 585.5241: 50}
    expect: PI O-16:0_20:4
