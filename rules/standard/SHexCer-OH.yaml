format: 1
class: SHexCer-OH
title: Sulfatide with a hydroxy acyl
shorthand: SHexCer
formula: C6H10O8S
chains: [base, hydroxy_amide]
totals: [30-52:0-4;O3]
rarity: 1.2
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(O)C(OS(=O)(=O)O)C1O"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates]
ions:
  - use: sulfatide_anion
  - adducts: [M+H, M+NH4]
    needs: either
    class_fragments:
      - {at_least: 2, of: [self_M+H-H2SO4, self_M+H-SO3, cer_M+H-H2O, cer_M+H-2H2O]}
      - {any_of: [self_M+H-H2SO4, self_M+H-SO3, cer_M+H-H2O, cer_M+H-2H2O], supporting: true, weight: 0, penalty: 3}
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 908.6491  # [M+H]+
    polarity: positive
    peaks: {264.2686: 100, 282.2791: 10, 384.3836: 10, 648.6289: 20, 810.6817: 60, 828.6923: 30}
    expect: SHexCer 18:1;O2/24:0;O
  - precursor: 925.6757  # [M+NH4]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 384.3836: 10, 630.6184: 50, 648.6289: 50,
            810.6817: 50, 828.6923: 50}
    expect: SHexCer 18:1;O2/24:0;O
