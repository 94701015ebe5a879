format: 1
class: PE-Cer
title: Ceramide phosphoethanolamine
formula: C2H6NO3P
chains: [base, amide]
rarity: 1.5
totals: [28-46:0-3;O2]
smiles: "C({sn1})(N{sn2})COP(=O)(O)OCCN"
basis:
  spectra: [msdial-export]
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments: [{fragment: C2H7NO4P-, required: true}, {fragment: O3P-, supporting: true}]
    chain_fragments:
      sn1: [sph_M-H+C2H6NO3P]
      sn2: [remainder]
  - adducts: [M+H]
    class_fragments: [{fragment: NL-C2H8NO4P, required: true, min_fragment_percent: 5}]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 661.5279  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 520.5088: 60}
    expect: PE-Cer 18:1;O2/16:0
