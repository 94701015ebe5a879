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
  - adducts: [M+H, M+NH4]
    compounds: [LCA, DCA, CA]
    rarity: 0.5
    class_fragments: [use: dehydrated, use: rings]
  - adducts: [M+H-H2O, M+H-2H2O]
    compounds: [DCA, CA]
    rarity: 0.5
    requires_adduct: [M+NH4, M+H, M+Na]  # the very ions of the oxo acids
    class_fragments: [use: dehydrated, use: rings]
  - adducts: [M+H-3H2O]
    compounds: [CA]
    rarity: 0.5
    requires_adduct: [M+NH4, M+H, M+Na]
    class_fragments: [{all_of: [C24H33O+, C24H31+]}, use: rings]
  - adducts: [M+H-H2O]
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
  - precursor: 453.2858  # [M+HCOO]-
    polarity: negative
    peaks: {343.2643: 10, 361.2748: 10, 389.2697: 10, 407.2803: 50}
    expect: BA CA
  - precursor: 467.3014  # [M+CH3COO]-
    polarity: negative
    peaks: {343.2643: 10, 361.2748: 10, 389.2697: 10, 407.2803: 50}
    expect: BA CA
  - precursor: 815.5679  # [2M-H]-
    polarity: negative
    peaks: {343.2643: 10, 361.2748: 10, 389.2697: 10, 407.2803: 50}
    expect: BA CA
  - precursor: 409.2949  # [M+H]+
    polarity: positive
    peaks: {355.2632: 50, 373.2737: 50, 391.2843: 50}
    expect: BA CA
  - precursor: 426.3214  # [M+NH4]+
    polarity: positive
    peaks: {355.2632: 50, 373.2737: 50, 391.2843: 50}
    expect: BA CA
  - precursor: 391.2843  # [M+H-H2O]+
    polarity: positive
    peaks: {355.2632: 50, 373.2737: 50}
    expect: BA CA
  - precursor: 373.2737  # [M+H-2H2O]+
    polarity: positive
    peaks: {319.2420: 20, 337.2526: 50, 355.2632: 100}
    expect: BA CA
  - precursor: 359.2945  # [M+H-H2O]+
    polarity: positive
    peaks: {323.2733: 50, 341.2839: 50}
    expect: BA LCA
  - precursor: 466.3163  # [M+H]+
    polarity: positive
    peaks: {412.2846: 50, 430.2952: 50, 448.3057: 50}
    expect: BA GCA
  - precursor: 483.3429  # [M+NH4]+
    polarity: positive
    peaks: {412.2846: 50, 430.2952: 50, 448.3057: 50}
    expect: BA GCA
  - precursor: 448.3057  # [M+H-H2O]+
    polarity: positive
    peaks: {412.2846: 50, 430.2952: 50}
    expect: BA GCA
  - precursor: 430.2952  # [M+H-2H2O]+
    polarity: positive
    peaks: {76.0393: 20, 337.2526: 50, 412.2846: 100}
    expect: BA GCA
  - precursor: 434.3265  # [M+H]+
    polarity: positive
    peaks: {76.0393: 20, 341.2839: 20, 416.3159: 100}
    expect: BA GLCA
  - precursor: 451.3530  # [M+NH4]+
    polarity: positive
    peaks: {76.0393: 20, 341.2839: 20, 416.3159: 100}
    expect: BA GLCA
  - precursor: 416.3159  # [M+H-H2O]+
    polarity: positive
    peaks: {76.0393: 100, 323.2733: 30, 341.2839: 60}
    expect: BA GLCA
  - precursor: 516.2990  # [M+H]+
    polarity: positive
    peaks: {462.2673: 50, 480.2778: 50, 498.2884: 50}
    expect: BA TCA
  - precursor: 533.3255  # [M+NH4]+
    polarity: positive
    peaks: {462.2673: 50, 480.2778: 50, 498.2884: 50}
    expect: BA TCA
  - precursor: 498.2884  # [M+H-H2O]+
    polarity: positive
    peaks: {462.2673: 50, 480.2778: 50}
    expect: BA TCA
  - precursor: 480.2778  # [M+H-2H2O]+
    polarity: positive
    peaks: {126.0219: 20, 337.2526: 50, 462.2673: 100}
    expect: BA TCA
  - precursor: 484.3091  # [M+H]+
    polarity: positive
    peaks: {126.0219: 20, 341.2839: 20, 466.2986: 100}
    expect: BA TLCA
  - precursor: 501.3357  # [M+NH4]+
    polarity: positive
    peaks: {126.0219: 20, 341.2839: 20, 466.2986: 100}
    expect: BA TLCA
  - precursor: 466.2986  # [M+H-H2O]+
    polarity: positive
    peaks: {126.0219: 50, 323.2733: 100, 341.2839: 60}
    expect: BA TLCA
  - precursor: 355.2632  # [M+H-3H2O]+
    polarity: positive
    peaks: {213.1638: 30, 319.2420: 60, 337.2526: 100}
    expect: BA CA
