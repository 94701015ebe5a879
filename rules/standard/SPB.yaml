format: 1
class: SPB
title: Sphingoid base
block: sph
chains: [any_base]
rarity: 0.5
smiles: "C({sn1})(N)CO"
basis:
  spectra: [kidney, hcd]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - {at_least: 2, of: [NL-H2O, NL-H4O2, NL-CH4O2, {any_of: [NL-H6O3, NL-CH6O3], when: {oxygens: 3}}]}
      - {fragment: C2H6NO+, supporting: true}
      - {all_of: [C2H6NO+, NL-H2O], weight: 0, occasional: true}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
      - {any_of: [C4H10NO+, C4H12NO2+], min_fragment_percent: 20, excluding: true}  # an alkyl diethanolamine
  - adducts: [M+H-H2O]
    rarity: 1.5
    totals: [16-20:1-2;O2]
    class_fragments: [{all_of: [NL-H2O, NL-CH2O]}, {use: hydrocarbons, occasional: true}, use: chain_debris]
examples:
  - precursor: 300.2897  # [M+H]+
    polarity: positive
    peaks: {60.0444: 10, 252.2686: 20, 264.2686: 30, 282.2791: 60}
    expect: SPB 18:1;O2
  - precursor: 282.2791  # [M+H-H2O]+
    polarity: positive
    peaks: {252.2686: 50, 264.2686: 50}
    expect: SPB 18:1;O2
