format: 1
class: Hex3Cer
title: Trihexosylceramide
formula: C18H30O15
chains: [base, amide]
totals: [20-28:1;O2 even, 30-48:0-4;O2]
rarity: 0.5
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(OC3OC(CO)C(O)C(O)C3O)C(O)C2O)C(O)C1O"
basis:
  spectra: [kidney]
  sources: [LipidCreator fragment table]
ions:
  - use: hexosyl_anion
    chain_fragments: {use: dihydroxy_anions}
  - use: hexosyl_cation
    chain_fragments: {use: dihydroxy_cations}
  - use: hexosyl_dehydrated
    chain_fragments: {use: dihydroxy_cations}
  - use: hexosyl_sodium
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 1136.8030  # [M+H]+
    polarity: positive
    peaks: {264.2686: 100, 282.2791: 10, 368.3887: 10, 614.6234: 30, 632.6340: 60, 650.6446: 20,
            956.7397: 10}
    expect: Hex3Cer 18:1;O2/24:0
  - precursor: 1006.6673  # [M+H-H2O]+
    polarity: positive
    peaks: {252.2686: 10, 256.2635: 10, 264.2686: 100, 282.2791: 10, 502.4982: 10, 520.5088: 10}
    expect: Hex3Cer 18:1;O2/16:0
  - precursor: 1046.6598  # [M+Na]+
    polarity: positive
    peaks: {203.0526: 10, 252.2686: 10, 256.2635: 10, 264.2686: 100, 282.2791: 10, 866.5964: 50,
            884.6070: 50}
    expect: Hex3Cer 18:1;O2/16:0
