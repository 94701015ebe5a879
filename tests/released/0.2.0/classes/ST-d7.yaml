format: 1
class: ST-d7
title: Deuterated cholesterol, an internal standard
shorthand: ST
label: (d7)
compounds:
  27:1;O: C27H39D7O
rarity: 1
basis:
  sources: [MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+NH4]
    class_fragments: [{fragment: self_M+H-H2O, min_fragment_percent: 10}, {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}]
  - adducts: [M+H-H2O]
    rarity: 1
    class_fragments: [{at_least: 3, of: [C11H15+, C12H17+, C10H15+, C13H19+, C8H13+, C7H11+]}]
examples:
  - precursor: 411.4326  # [M+NH4]+
    polarity: positive
    peaks: {147.1168: 10, 376.3955: 60}
    expect: ST 27:1;O(d7)
