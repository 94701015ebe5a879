format: 1
class: SHexCer
title: Sulfatide
formula: C6H10O8S
chains: [base, amide]
totals: [20-28:1;O2 even, 30-48:0-4;O2]
rarity: 0.5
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
  - precursor: 780.5290  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 520.5088: 20, 682.5616: 60, 700.5722: 30}
    expect: SHexCer 18:1;O2/16:0
  - precursor: 907.6651  # [M+NH4]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 366.3730: 10, 612.6078: 50, 630.6184: 50,
            792.6712: 50, 810.6817: 50}
    expect: SHexCer 18:1;O2/24:1
