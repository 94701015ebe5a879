format: 1
class: DG
title: Diacylglycerol
formula: C3H8O3
chains: [acyl, acyl]
totals: [12-22:0 even, 24-48:0-12]
standards: [15:0/18:1(d7)]
smiles: "C(O{sn1})C(O{sn2})CO"
basis:
  spectra: [kidney, standards, brain, leiden]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+NH4]
    needs: either
    class_fragments:
      - {fragment: self_M+H-H2O, min_fragment_percent: 20}
      - {fragment: self_M+H, supporting: true, weight: 0.5}
      - use: hydrocarbons
      - use: chain_debris
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
  # Also what triacylglycerols and phospholipids leave in the source.
  - adducts: [M+H-H2O]
    rarity: 1
    needs: chains
    requires_adduct: [M+NH4, M+Na]
    class_fragments: [use: hydrocarbons]
    chain_fragments:
      each: [mg_M+H-H2O, fa_M+H-H2O]
    position_rules: [Unknown]
  - use: mute
    adducts: [M+Na]
    rarity: 1
    requires_adduct: [M+NH4]
    chain_fragments:
      each: [mg_M+H-H2O, mg_M+Na-H2O]
    position_rules: [Unknown]
  - adducts: [M+H]
    rarity: 1.5
    totals: [28-44:1-12 even]
    needs: both
    class_fragments: [NL-H2O, use: hydrocarbons]
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
  # Weak, and seen mostly in infusions. They break up into little that tells the class.
  - adducts: [M+HCOO, M+CH3COO]
    rarity: 3
    needs: both
    class_fragments: [self_M-H]
    chain_fragments:
      each: [fa_M-H]
    position_rules: [Unknown]
examples:
  - precursor: 612.5562  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 265.2526: 10, 313.2737: 60, 339.2894: 60, 577.5190: 60, 595.5296: 10}
    expect: DG 16:0_18:1
  - precursor: 593.5140  # [M+H]+
    polarity: positive
    peaks: {239.2369: 10, 263.2369: 10, 313.2737: 50, 337.2737: 50, 575.5034: 50}
    expect: DG 16:0_18:2
