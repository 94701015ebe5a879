format: 1
class: SL
title: Sulfonolipid
formula: O3S
chains: [{kind: base, allow: [16-19:0-1;O]}, {kind: acyl, allow: [13-19:0-1, 13-19:0;O]}]
rarity: 2
basis:
  spectra: [kidney]
ions:
  - adducts: [M-H]
    needs: chains
    class_fragments: [{supporting: true, any_of: [HO3S-, O3S-]}]
    chain_fragments:
      sn1: [sph_M-H+SO3, sph_M-H+SO3-NH3]
      sn2: [remainder]
  - adducts: [M+H, M+NH4]
    needs: chains
    class_fragments: [{supporting: true, any_of: [C2H6NO3S+, self_M+H-H2O]}]
    chain_fragments:
      sn1: [{fragment: sph_M+H+SO3-H2O, required: true}, {fragment: sph_M+H-H2O-H2, supporting: true}]
      sn2: [remainder]
examples:
  - precursor: 574.4511  # [M-H]-
    polarity: negative
    peaks: {80.9652: 10, 333.2105: 30, 350.2371: 60}
    expect: SL 17:0;O/15:0
  - precursor: 576.4656  # [M+H]+
    polarity: positive
    peaks: {124.0063: 10, 252.2686: 10, 334.2410: 50, 558.4551: 10}
    expect: SL 17:0;O/15:0
  - precursor: 593.4922  # [M+NH4]+
    polarity: positive
    peaks: {124.0063: 10, 252.2686: 10, 334.2410: 50, 558.4551: 10}
    expect: SL 17:0;O/15:0
