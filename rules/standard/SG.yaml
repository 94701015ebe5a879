format: 1
class: SG
title: Sterol hexoside
compounds:
  27:1;O;Hex: C33H56O6
  28:1;O;Hex: C34H58O6
  28:2;O;Hex: C34H56O6
  28:3;O;Hex: C34H54O6
  29:1;O;Hex: C35H60O6
  29:2;O;Hex: C35H58O6
rarity: 1.5
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: self_M+H-C6H12O6, required: true, min_fragment_percent: 20, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
  - adducts: [M+HCOO, M+CH3COO]
    class_fragments: [{all_of: [self_M-H, {any_of: [C6H11O6-, C6H9O5-]}]}]
examples:
  - precursor: 594.4728  # [M+NH4]+
    polarity: positive
    peaks: {135.1168: 10, 147.1168: 10, 161.1325: 10, 175.1481: 10, 397.3829: 100}
    expect: SG 29:1;O;Hex
