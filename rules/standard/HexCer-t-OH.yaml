format: 1
class: HexCer-t-OH
title: Hexosylceramide with a trihydroxy base and a hydroxy acyl
shorthand: HexCer
formula: C6H10O5
chains: [trihydroxy_base, hydroxy_amide]
totals: [30-52:0-3;O4]
rarity: 1
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(O)C(O)C1O"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - use: hexosyl_anion
    chain_fragments: {use: trihydroxy_anions}
  - use: hexosyl_cation
    chain_fragments: {use: trihydroxy_cations}
  - use: hexosyl_sodium
    chain_fragments: {use: trihydroxy_cations}
  - use: hexosyl_dehydrated
    rarity: 0
    requires_adduct: [M+H, M+Na]  # else it is the ion of a class with one oxygen less
    chain_fragments: {use: trihydroxy_cations}
examples:
  - precursor: 846.7029  # [M+H]+
    polarity: positive
    peaks: {264.2686: 20, 282.2791: 30, 300.2897: 100, 318.3003: 10, 384.3836: 10, 648.6289: 30,
            666.6395: 60, 684.6501: 20}
    expect: HexCer 18:0;O3/24:0;O
  - precursor: 828.6923  # [M+H-H2O]+
    polarity: positive
    peaks: {264.2686: 50, 282.2791: 50, 300.2897: 100, 318.3003: 10, 384.3836: 10, 648.6289: 10,
            666.6395: 10}
    expect: HexCer 18:0;O3/24:0;O
