format: 1
class: Cer-OH
title: Ceramide with a hydroxy acyl
shorthand: Cer
chains: [base, hydroxy_amide]
totals: [20-60:0-4;O3]
rarity: 0.7
smiles: "C({sn1})(N{sn2})CO"
basis:
  spectra: [tissue, kidney]
  sources: [LipiDex HCD fragment templates]
ions:
  - use: ceramide_anion
    chain_fragments: {use: dihydroxy_anions}
  - use: ceramide_anion
    adducts: [M+Cl]
    rarity: 1
    requires_adduct: [M+HCOO, M+CH3COO, M-H]
    chain_fragments: {use: dihydroxy_anions}
  - use: ceramide_cation
    chain_fragments: {use: dihydroxy_cations}
  - adducts: [M+H-H2O]
    rarity: 2
    class_fragments: [{fragment: self_M+H-2H2O, supporting: true}]
    chain_fragments: {use: dihydroxy_cations}
  - adducts: [M+Na]
    rarity: 2
    totals: [32-46:0-2;O3-4]
    requires_adduct: [M+H, M+H-H2O]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 724.6461  # [M+CH3COO]-
    polarity: negative
    peaks: {237.2224: 60, 263.2380: 30, 268.2646: 10, 337.3476: 30, 408.3847: 100, 424.3796: 10,
            632.5987: 20, 634.6144: 30, 664.6249: 60}
    expect: Cer 18:1;O2/24:0;O
  - precursor: 666.6395  # [M+H]+
    polarity: positive
    peaks: {264.2686: 100, 282.2791: 10, 384.3836: 10, 648.6289: 10}
    expect: Cer 18:1;O2/24:0;O
  - precursor: 688.6214  # [M+Na]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 384.3836: 10}
    expect: Cer 18:1;O2/24:0;O
