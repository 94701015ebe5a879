format: 1
class: PE-Cer
title: Ceramide phosphoethanolamine
formula: C2H6NO3P
chains:
  - any_base
  - {kind: acyl, allow: [14-26:0 even, 18-26:1 even], rare: [12-26:0-1, 24:2, 14-26:0-1;O]}
rarity: 1.5
totals: [28-46:0-3;O2-3]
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
    needs: either
    class_fragments: [{fragment: NL-C2H8NO4P, min_fragment_percent: 5, penalty: 3}]
    chain_fragments: {use: dihydroxy_cations}
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [use: ethanolamine_sodium]
examples:
  - precursor: 661.5279  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 520.5088: 60}
    expect: PE-Cer 18:1;O2/16:0
  - precursor: 683.5098  # [M+Na]+
    polarity: positive
    peaks: {120.9661: 10, 164.0083: 50, 520.5088: 50, 542.4908: 50, 622.4571: 50, 640.4676: 50}
    expect: PE-Cer 34:1;O2
