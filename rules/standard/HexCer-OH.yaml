format: 1
class: HexCer-OH
title: Hexosylceramide with a hydroxy acyl
shorthand: HexCer
formula: C6H10O5
chains: [base, hydroxy_amide]
totals: [30-52:0-4;O3]
rarity: 0.7
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(O)C(O)C1O"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - use: hexosyl_anion
    chain_fragments: {use: dihydroxy_anions}
  - use: hexosyl_cation
    chain_fragments: {use: dihydroxy_cations}
  - use: hexosyl_sodium
    chain_fragments: {use: dihydroxy_cations}
  - use: hexosyl_dehydrated
    rarity: 0
    requires_adduct: [M+H, M+Na]  # else it is the ion of a class with one oxygen less
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 828.6923  # [M+H]+
    polarity: positive
    peaks: {264.2686: 100, 282.2791: 10, 384.3836: 10, 630.6184: 30, 648.6289: 60, 666.6395: 20}
    expect: HexCer 18:1;O2/24:0;O
  - precursor: 810.6817  # [M+H-H2O]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 384.3836: 10, 630.6184: 10, 648.6289: 10}
    expect: HexCer 18:1;O2/24:0;O
