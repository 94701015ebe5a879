format: 1
class: HexCer
title: Hexosylceramide
formula: C6H10O5
chains: [base, amide]
totals: [20-28:1;O2 even, 30-52:0-4;O2]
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
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 700.5722  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 502.4982: 30, 520.5088: 60, 538.5194: 20}
    expect: HexCer 18:1;O2/16:0
