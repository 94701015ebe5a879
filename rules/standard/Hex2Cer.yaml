format: 1
class: Hex2Cer
title: Dihexosylceramide
formula: C12H20O10
chains: [base, amide]
totals: [20-28:1;O2 even, 30-48:0-4;O2]
rarity: 0.3
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(O)C(O)C2O)C(O)C1O"
basis:
  spectra: [kidney, standards]
  sources: [LipidCreator fragment table, MetaboAnnotatoR lipid libraries]
ions:
  - use: hexosyl_anion
    chain_fragments: {use: dihydroxy_anions}
  - use: hexosyl_cation
    chain_fragments: {use: dihydroxy_cations}
  - use: hexosyl_dehydrated
    chain_fragments: {use: dihydroxy_cations}
  - use: hexosyl_sodium
    mass_alone: precursor
    requires_adduct: [M+H, M+H-H2O]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 862.6250  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 502.4982: 30, 520.5088: 60, 538.5194: 20,
            682.5616: 10}
    expect: Hex2Cer 18:1;O2/16:0
