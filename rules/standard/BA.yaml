format: 1
class: BA
title: Bile acid; a name stands for all isomers of its formula
compounds:
  LCA: C24H40O3
  DCA: C24H40O4
  CA: C24H40O5
  GLCA: C26H43NO4
  GDCA: C26H43NO5
  GCA: C26H43NO6
  TLCA: C26H45NO5S
  TDCA: C26H45NO6S
  TCA: C26H45NO7S
rarity: 0.5
basis:
  spectra: [small_lipids, hcd]
  sources: [LipidMS 3.0.5 manual, MetaboAnnotatoR lipid libraries]
parts:
  rings:
    supporting: true
    occasional: true
    weight: 0.5
    any_of: [C6H9+, C7H11+, C8H11+, C11H15+, C12H15+, C12H17+, C15H19+, C15H21+, C16H21+, C16H23+]
  # Each hydroxyl leaves as water. The ion that was chosen is no evidence of itself.
  dehydrated:
    at_least: 2
    of:
      - {fragment: self_M+H-H2O, when: {adducts: [M+H, M+NH4]}}
      - {fragment: self_M+H-2H2O, when: {adducts: [M+H, M+NH4, M+H-H2O]}}
      - self_M+H-3H2O
      - {any_of: [C24H37O+, C24H35O+, C24H33O+, C24H35+, C24H33+, C24H31+], weight: 0.4}
ions:
  - adducts: [M-H]
    compounds: [LCA, DCA, CA]
    mass_alone: precursor  # the free acids hardly fragment
    class_fragments: [NL-H2O, NL-CH2O2, NL-CH4O3, NL-H4O2]
  - adducts: [M+HCOO, M+CH3COO, 2M-H]
    compounds: [LCA, DCA, CA]
    rarity: 1
    class_fragments:
      - {fragment: self_M-H, min_fragment_percent: 50}
      - {supporting: true, any_of: [self_M-H-H2O, self_M-H-CH2O2, self_M-H-CH4O3]}
  - adducts: [M-H]
    compounds: [GLCA, GDCA, GCA]
    class_fragments:
      - {fragment: C2H4NO2-, penalty: 1}
      - {any_of: [NL-CO2, NL-CH2O3]}
      - {supporting: true, occasional: true, any_of: [NL-CH2O2, NL-CH4O3, NL-CH4O4]}
  - adducts: [M-H]
    compounds: [TLCA, TDCA, TCA]
    class_fragments: [C2H6NO3S-, C2H3O3S-, O3S-]
  - adducts: [M+H, M+NH4, M+H-H2O, M+H-2H2O]
    compounds: [DCA, CA]
    rarity: 0.5
    class_fragments: [use: dehydrated, use: rings]
  - adducts: [M+H, M+NH4, M+H-H2O]
    compounds: [LCA]
    rarity: 0.5
    class_fragments: [{all_of: [C24H37O+, C24H35+]}, use: rings]
  - adducts: [M+H, M+NH4, M+H-H2O, M+H-2H2O]
    compounds: [GDCA, GCA]
    class_fragments: &glycine
      - use: dehydrated
      - {all_of: [C2H6NO2+, any_of: [C24H37O+, C24H35O+, C24H33O+]], occasional: true}
      - use: rings
  - {adducts: [M+H, M+NH4, M+H-H2O], compounds: [GLCA], class_fragments: *glycine}
  - adducts: [M+H, M+NH4, M+H-H2O, M+H-2H2O]
    compounds: [TDCA, TCA]
    class_fragments: &taurine
      - use: dehydrated
      - {all_of: [C2H8NO3S+, any_of: [C24H37O+, C24H35O+, C24H33O+]], occasional: true}
      - {fragment: C7H14NO4S+, supporting: true, occasional: true}
      - use: rings
  - {adducts: [M+H, M+NH4, M+H-H2O], compounds: [TLCA], class_fragments: *taurine}
examples:
  - precursor: 514.2844  # [M-H]-
    polarity: negative
    peaks: {79.9574: 20, 106.9808: 30, 124.0074: 60}
    expect: BA TCA
