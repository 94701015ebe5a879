format: 1
class: Cer-t-OH
title: Ceramide with a trihydroxy base and a hydroxy acyl
shorthand: Cer
chains: [trihydroxy_base, hydroxy_amide]
totals: [28-60:0-3;O4]
rarity: 1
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
  - precursor: 742.6566  # [M+CH3COO]-
    polarity: negative
    peaks: {255.2330: 10, 267.2330: 60, 337.3476: 20, 383.3531: 10, 426.3953: 60, 438.3953: 30,
            650.6093: 20, 652.6249: 30, 682.6355: 60}
    expect: Cer 18:0;O3/24:0;O
  - precursor: 684.6501  # [M+H]+
    polarity: positive
    peaks: {264.2686: 20, 282.2791: 30, 300.2897: 100, 318.3003: 10, 384.3836: 10, 666.6395: 10}
    expect: Cer 18:0;O3/24:0;O
  - precursor: 706.6320  # [M+Na]+
    polarity: positive
    peaks: {264.2686: 50, 282.2791: 50, 300.2897: 100, 318.3003: 10, 384.3836: 10}
    expect: Cer 18:0;O3/24:0;O
