format: 1
class: HexCer-t
title: Hexosylceramide with a trihydroxy base
shorthand: HexCer
formula: C6H10O5
chains: [trihydroxy_base, amide]
totals: [30-52:0-4;O3]
rarity: 0.8
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(O)C(O)C1O"
basis:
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
  - precursor: 830.7080  # [M+H]+
    polarity: positive
    peaks: {264.2686: 20, 282.2791: 30, 300.2897: 100, 318.3003: 10, 368.3887: 10, 632.6340: 30,
            650.6446: 60, 668.6551: 20}
    expect: HexCer 18:0;O3/24:0
  - precursor: 812.6974  # [M+H-H2O]+
    polarity: positive
    peaks: {264.2686: 50, 282.2791: 50, 300.2897: 100, 318.3003: 10, 368.3887: 10, 632.6340: 10,
            650.6446: 10}
    expect: HexCer 18:0;O3/24:0
