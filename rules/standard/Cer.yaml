format: 1
class: Cer
title: Ceramide
chains: [base, amide]
totals: [20-58:0-4;O2, 38-52:5-7;O2 even]
smiles: "C({sn1})(N{sn2})CO"
basis:
  spectra: [tissue, kidney, standards]
  sources: [LipiDex HCD fragment templates, LipidMS 3.0.5 manual, LipidCreator fragment table, MetaboAnnotatoR lipid libraries]
ions:
  - use: ceramide_anion
    chain_fragments: {use: dihydroxy_anions}
  - use: ceramide_anion
    adducts: [M+Cl]
    rarity: 1
    mass_alone: precursor
    requires_adduct: [M+HCOO, M+CH3COO, M-H]
    chain_fragments: {use: dihydroxy_anions}
  - use: ceramide_cation
    chain_fragments: {use: dihydroxy_cations}
  - adducts: [M+H-H2O]
    rarity: 0.5
    class_fragments: [{fragment: self_M+H-2H2O, supporting: true}]
    chain_fragments: {use: dihydroxy_cations}
  - use: mute
    adducts: [M+Na]
    requires_adduct: [M+H, M+H-H2O]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 596.5259  # [M+CH3COO]-
    polarity: negative
    peaks: {237.2224: 60, 263.2380: 30, 268.2646: 10, 280.2646: 100, 296.2595: 10, 504.4786: 20,
            506.4943: 30, 536.5048: 60}
    expect: Cer 18:1;O2/16:0
  - precursor: 538.5194  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 520.5088: 10}
    expect: Cer 18:1;O2/16:0
