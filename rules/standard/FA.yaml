format: 1
class: FA
title: Fatty acid
formula: H2O
chains:
  - kind: acyl
    allow: [12-26:0-1 even, 15-17:0, 18-22:2-4 even, 20-22:5 even, 22:6]
    rare: [8-9:0, 10-36:0-2, 10-22:3, 16-22:4-5, 24-38:3-6 even]
smiles: "O{sn1}"
basis:
  spectra: [kidney, standards, small_lipids, hcd]
  sources: [LipidMS 3.0.5 manual, LipidCreator fragment table]
ions:
  - adducts: [M-H]
    mass_alone: precursor  # saturated acids hardly fragment
    class_fragments:
      - NL-H2O
      - {fragment: NL-CO2, when: {double_bonds: 3+}}
      - {fragment: C2H3O2-, supporting: true, weight: 0.3}
  - adducts: [M+H]
    totals: [14-24:1 even, 18-22:2-4 even, 20-22:5 even, 22:6, 12-24:0]
    rarity: 1.5
    class_fragments:
      - {all_of: [NL-H2O, NL-H4O2], when: {double_bonds: 1+}}
      # A saturated acid loses alkenes instead, down to protonated butyric acid.
      - {at_least: 2, of: [C3H7O2+, C4H9O2+, C5H11O2+, C6H13O2+], when: {double_bonds: 0}}
      # Until the small ions appear, nothing tells a polyene from a steroid.
      - {compare: C6H9+ + C7H11+ + C7H9+ > 0%, supporting: true, penalty: 2, when: {double_bonds: 4+}}
      - use: hydrocarbons
      - use: chain_debris
      - use: polyene_debris
      - use: no_steroid
  - adducts: [M+H-H2O]
    totals: [18-22:2-4 even, 20-22:5 even, 22:6]
    rarity: 2
    requires_adduct: [M+H]  # also the acylium ion that esters leave in the source
    class_fragments:
      - {all_of: [NL-H2O, any_of: [C6H9+, C7H11+]]}
      - use: chain_debris
      - use: polyene_debris
      - use: no_steroid
examples:
  - precursor: 303.2330  # [M-H]-
    polarity: negative
    peaks: {59.0139: 10, 259.2431: 30, 285.2224: 60}
    expect: FA 20:4
  - precursor: 281.2475  # [M+H]+
    polarity: positive
    peaks: {71.0855: 10, 81.0699: 10, 85.1012: 10, 95.0855: 10, 109.1012: 10, 245.2264: 50,
            263.2369: 50}
    expect: FA 18:2
  - precursor: 263.2369  # [M+H-H2O]+
    polarity: positive
    peaks: {81.0699: 50, 95.0855: 50, 245.2264: 50}
    expect: FA 18:2
