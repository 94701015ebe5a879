format: 1
class: Cer-t
title: Ceramide with a trihydroxy base
shorthand: Cer
chains: [trihydroxy_base, amide]
totals: [20-60:0-4;O3]
rarity: 0.8
smiles: "C({sn1})(N{sn2})CO"
basis:
  spectra: [tissue, kidney]
  sources: [LipiDex HCD fragment templates]
ions:
  - use: ceramide_anion
    chain_fragments: {use: trihydroxy_anions}
  - use: ceramide_anion
    adducts: [M+Cl]
    rarity: 1
    requires_adduct: [M+HCOO, M+CH3COO, M-H]
    chain_fragments: {use: trihydroxy_anions}
  - use: ceramide_cation
    chain_fragments: {use: trihydroxy_cations}
  - adducts: [M+H-H2O]
    rarity: 2
    class_fragments: [{fragment: self_M+H-2H2O, supporting: true}]
    chain_fragments: {use: trihydroxy_cations}
  - adducts: [M+Na]
    rarity: 2
    totals: [32-46:0-2;O3-4]
    requires_adduct: [M+H, M+H-H2O]
    chain_fragments: {use: trihydroxy_cations}
examples:
  - precursor: 726.6617  # [M+CH3COO]-
    polarity: negative
    peaks: {255.2330: 10, 267.2330: 60, 367.3582: 10, 410.4004: 60, 422.4004: 30, 634.6144: 20,
            636.6300: 30, 666.6406: 60}
    expect: Cer 18:0;O3/24:0
  - precursor: 668.6551  # [M+H]+
    polarity: positive
    peaks: {264.2686: 20, 282.2791: 30, 300.2897: 100, 318.3003: 10, 368.3887: 10, 650.6446: 10}
    expect: Cer 18:0;O3/24:0
  - precursor: 718.6684  # [M+Na]+
    polarity: positive
    peaks: {264.2686: 20, 282.2791: 30, 300.2897: 100, 318.3003: 10, 396.4200: 10}
    expect: Cer 18:0;O3/26:0
