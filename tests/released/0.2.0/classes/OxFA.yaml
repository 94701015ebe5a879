format: 1
class: OxFA
title: Oxylipin, or hydroxy or dicarboxylic fatty acid
shorthand: FA
formula: H2O
chains:
  - kind: acyl
    allow: [16-26:0-1;O even, 18:1-3;O1-2, 18:1-2;O3, 20:3-5;O1-3, 20:2-4;O4, 22:4-6;O1-2, 22:6;O3]
    rare: [8-9:1;O2, 10-28:0-2;O1-2, 29-34:0-1;O, 10-18:0-2;O3 even, 12-18:3-4;O1-2, 18:5;O1-2,
           16-18:1-4;O3-4 even, 20-22:1-6;O1-4 even, 24:4-6;O]
rarity: 1
smiles: "O{sn1}"
basis:
  spectra: [kidney, oxylipins, small_lipids, hcd]
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments:
      - NL-H2O
      - {fragment: NL-CH2O2, when: {double_bonds: 0-1}}  # a 2-hydroxy acid
      - {any_of: [NL-CH2O3, NL-CO2], when: {double_bonds: 2+}}
      - {fragment: NL-CH2O3, when: {double_bonds: 1, oxygens: 2+}}  # a dicarboxylic acid
      # A 3-hydroxy acid gives acetate and nothing else.
      - all_of: [{fragment: C2H3O2-, min_fragment_percent: 50}, C2H3O2- <= 100%]
        occasional: true
        when: {double_bonds: 0-2, oxygens: 1}
      - {occasional: true, when: {oxygens: 2+}, any_of: [NL-H4O2, NL-CH4O4]}
      # The chain breaks beside its oxygen. First the losses from the methyl end, then the ions
      # of the carboxyl end, then those of the methyl end.
      - occasional: true
        weight: 0.7
        when: {carbons: 16-22, double_bonds: 1+}
        at_least: 2
        of: &cleavages
            [NL-C3H6O, NL-C6H10O, NL-C6H12O, NL-C6H14O2, NL-C7H12O3, NL-C7H14O4, NL-C8H14, NL-C9H14O,
             NL-C9H16O, NL-C10H16O3, NL-C10H14O3,
             C4H5O3-, C5H7O3-, C6H9O3-, C7H9O3-, C7H11O3-, C8H11O3-, C9H13O3-, C9H15O3-, C10H15O2-,
             C10H15O3-, C10H17O3-, C10H17O4-, C11H15O3-, C11H17O3-, C12H19O3-,
             C6H11O-, C7H9O-, C7H13O-, C8H15O-, C9H15O-, C10H15O-, C14H21-, C15H23-]
      - {fragment: C2H3O2-, supporting: true, occasional: true, weight: 0.5, when: {double_bonds: 3+}}
      - any_of: *cleavages
        min_fragment_percent: 80
        weight: 0
        when: {carbons: 16-22, double_bonds: 2+}
      # Any acid may lose water or carbon dioxide, so one ion says little of a complex one.
      - supporting: true
        weight: 0
        penalty: 1.5
        when: {double_bonds: 1+}
        at_least: 2
        of: [NL-H2O, NL-CO2, NL-CH2O2, NL-CH2O3, NL-H4O2, NL-CH4O4, any_of: *cleavages]
  # Water leaves so readily that the ion without it is often the only one.
  - adducts: [M+H, M+NH4]
    totals: [18:1-4;O1-2, 20:3-5;O1-2, 22:5-6;O]
    rarity: 1
    class_fragments:
      - {all_of: [self_M+H-H2O, any_of: [self_M+H-2H2O, self_M+H-3H2O], any_of: [C6H9+, C7H11+, C7H9+]]}
      - use: chain_debris
      - use: polyene_debris
      - use: no_steroid
  - adducts: [M+H-H2O]
    totals: [18:1-4;O1-2, 20:3-5;O1-2, 22:5-6;O]
    rarity: 1
    requires_adduct: [M+H, M+NH4, M+Na]  # the very ion of an acid with one more double bond
    class_fragments:
      - {all_of: [NL-H2O, NL-H4O2, any_of: [C6H9+, C7H11+, C7H9+]]}
      - use: chain_debris
      - use: polyene_debris
      - use: no_steroid
examples:
  - precursor: 319.2279  # [M-H]-
    polarity: negative
    peaks: {257.2275: 10, 301.2173: 60}
    expect: FA 20:4;O
  - precursor: 313.2373  # [M+H]+
    polarity: positive
    peaks: {81.0699: 50, 93.0699: 50, 95.0855: 50, 259.2056: 50, 277.2162: 50, 295.2268: 50}
    expect: FA 18:2;O2
  - precursor: 330.2639  # [M+NH4]+
    polarity: positive
    peaks: {81.0699: 50, 93.0699: 50, 95.0855: 50, 259.2056: 50, 277.2162: 50, 295.2268: 50}
    expect: FA 18:2;O2
  - precursor: 279.2319  # [M+H-H2O]+
    polarity: positive
    peaks: {81.0699: 50, 95.0855: 50, 243.2107: 30, 261.2213: 60}
    expect: FA 18:2;O
