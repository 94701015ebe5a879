format: 1
class: ST
title: Sterol
compounds:
  27:1;O: C27H46O
  27:2;O: C27H44O
  28:1;O: C28H48O
  28:3;O: C28H44O
  29:1;O: C29H50O
  29:2;O: C29H48O
rarity: 0.5
basis:
  sources: [MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+NH4]
    class_fragments: [{fragment: self_M+H-H2O, min_fragment_percent: 10}, {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}]
  - adducts: [M+H]
    compounds: [27:2;O, 28:3;O, 29:2;O]  # only polyenes keep their water
    rarity: 1.5
    class_fragments: [{all_of: [NL-H2O, {at_least: 3, of: [C11H15+, C12H17+, C12H15+, C10H15+, C11H13+]}]}]
  # Also what sterol esters leave in the source.
  - adducts: [M+H-H2O]
    rarity: 1
    class_fragments: [{at_least: 3, of: [C11H15+, C12H17+, C10H15+, C13H19+, C8H13+, C7H11+]}]
examples:
  - precursor: 404.3887  # [M+NH4]+
    polarity: positive
    peaks: {147.1168: 10, 369.3516: 60}
    expect: ST 27:1;O
  - precursor: 397.3465  # [M+H]+
    polarity: positive
    peaks: {135.1168: 50, 145.1012: 50, 147.1168: 50, 159.1168: 50, 161.1325: 50, 379.3359: 50}
    expect: ST 28:3;O
