format: 1
class: CoQ
title: Ubiquinone, by its number of isoprene units
compounds:
  2: C19H26O4
  3: C24H34O4
  4: C29H42O4
  5: C34H50O4
  6: C39H58O4
  7: C44H66O4
  8: C49H74O4
  9: C54H82O4
  10: C59H90O4
  11: C64H98O4
rarity: 0.5
basis:
  spectra: [leiden]
  sources: [LipidMatch CoQ library, LipidCalculator diagnostic ions]
ions:
  - adducts: [M+NH4, M+H]
    class_fragments:
      - {fragment: C10H13O4+, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H17+, C8H13+]}
examples:
  - precursor: 880.7177  # [M+NH4]+
    polarity: positive
    peaks: {149.1325: 10, 197.0808: 100}
    expect: CoQ 10
