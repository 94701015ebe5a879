format: 1
class: BA-S
title: Bile acid sulfate; a name stands for all isomers of its formula
shorthand: BA
compounds:
  LCA;S: C24H40O6S
  DCA;S: C24H40O7S
  CA;S: C24H40O8S
  GLCA;S: C26H43NO7S
  GDCA;S: C26H43NO8S
  TLCA;S: C26H45NO8S2
  TDCA;S: C26H45NO9S2
rarity: 1
basis:
  spectra: [outside]
  sources: [by analogy with sterol sulfates in MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: HO4S-, min_fragment_percent: 10, weight: 1.5}
      - {fragment: NL-SO3, min_fragment_percent: 10}
      - {supporting: true, occasional: true, any_of: [O3S-, NL-H2SO4]}
examples:
  - precursor: 512.2687  # [M-H]-
    polarity: negative
    peaks: {79.9574: 60, 96.9601: 100, 414.3014: 60, 432.3119: 60}
    expect: BA GLCA;S
