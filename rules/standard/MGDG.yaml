format: 1
class: MGDG
title: Monogalactosyldiacylglycerol
formula: C9H18O8
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COC1OC(CO)C(O)C(O)C1O"
basis:
  spectra: [kidney, algae]
  sources: [LipidCreator fragment table]
blocks:
  galactosyl: {formula: C9H18O8, chains: [acyl]}
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: chains
    class_fragments: [{supporting: true, any_of: [self_M-H, C9H17O8-]}]
    chain_fragments:
      each: [use: carboxylate, {fragment: cbdiff-galactosyl_M-H, supporting: true, occasional: true}]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    needs: either
    class_fragments:
      - {any_of: [dg_M+H-H2O, dg_M+H], min_fragment_percent: 5, penalty: 2}
      - {use: hydrocarbons, occasional: true}
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
  - adducts: [M+Na]
    needs: chains
    class_fragments: [{supporting: true, weight: 0.5, any_of: [C9H16NaO7+, NL-C6H10O5]}]
    chain_fragments:
      each: [{fragment: NL-fa, min_fragment_percent: 5}, {fragment: mg_M+H-H2O, supporting: true, weight: 0.5}]
    position_rules: [Unknown]
  - adducts: [M-H, M+Cl]
    rarity: 0.5
    needs: both
    class_fragments: [C9H17O8-, C9H15O7-]
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
examples:
  - precursor: 770.5777  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 261.2213: 10, 313.2737: 60, 335.2581: 60, 573.4877: 60, 591.4983: 30}
    expect: MGDG 16:0_18:3
  - precursor: 769.4861  # [M+Na]+
    polarity: positive
    peaks: {259.0788: 10, 307.2268: 10, 335.2581: 10, 491.2615: 50, 519.2928: 50, 607.4333: 10}
    expect: MGDG 16:3_18:3
  - precursor: 745.4896  # [M-H]-
    polarity: negative
    peaks: {235.0823: 50, 249.1860: 50, 253.0929: 50, 277.2173: 50}
    expect: MGDG 16:3_18:3
  - precursor: 781.4663  # [M+Cl]-
    polarity: negative
    peaks: {235.0823: 50, 249.1860: 50, 253.0929: 50, 277.2173: 50}
    expect: MGDG 16:3_18:3
