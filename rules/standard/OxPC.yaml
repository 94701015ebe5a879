format: 1
class: OxPC
title: Oxidised phosphatidylcholine
shorthand: PC
formula: C8H20NO6P
chains: [acyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-12;O1-4, 32-36:0;O1-3 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [oxidised, kidney]
ions:
  - use: pc_anion
    needs: chains
    position_rules: [Unknown]
  # A dicarboxylic chain needs no adduct, and takes a methyl from the choline.
  - adducts: [M-H]
    totals: [20-30:1-4;O2-3]
    needs: both
    class_fragments: [NL-C3H9N, C4H11NO4P-, C7H15NO5P-]
    chain_fragments:
      sn1: [use: carboxylate]
      sn2: [fa_M-H+CH2, fa_M-H]
    position_rules: [Unknown]
  - adducts: [M+H]
    class_fragments:
      - use: choline_cation
      # Phosphocholine alone fits too many masses, unless the lipid is truncated.
      - {any_of: [NL-H2O, NL-H2O2, NL-H4O2], required: true, when: {carbons: 31+}}
      - {fragment: NL-H2O, supporting: true, penalty: 2, when: {carbons: 1-30}}
    chain_fragments:
      sn1: [{any_of: [lysopc_M+H, lysopc_M+H-H2O], weight: 0.5}]
      sn2: [remainder]
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 1
    totals: [20-30:1-3;O1-2, 34-40:1-7;O1-2 even]
    class_fragments:
      - use: choline_sodium
      - {any_of: [NL-H2O, NL-C3H11NO, NL-C5H16NO5P], required: true, when: {carbons: 31+}}
examples:
  - precursor: 856.5709  # [M+CH3COO]-
    polarity: negative
    peaks: {168.0431: 10, 255.2330: 60, 301.2173: 10, 319.2279: 60, 480.3096: 10, 782.5341: 100}
    expect: PC 16:0_20:4;O
  - precursor: 664.4195  # [M-H]-
    polarity: negative
    peaks: {168.0431: 50, 187.0976: 50, 201.1132: 50, 224.0693: 50, 255.2330: 50, 605.3460: 50}
    expect: PC 16:0_9:1;O2
  - precursor: 666.4341  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 124.9998: 10, 184.0733: 100, 478.3292: 50, 496.3398: 50, 648.4235: 10}
    expect: PC 16:0_9:1;O2
  - precursor: 688.4160  # [M+Na]+
    polarity: positive
    peaks: {86.0964: 10, 146.9818: 10, 483.3680: 10, 505.3500: 10, 629.3425: 10}
    expect: PC 25:1;O2
