format: 1
class: LPE
title: Lysophosphatidylethanolamine
block: lysope
formula: C5H14NO6P
chains: [acyl]
totals: [6-8:0 even, 10-28:0-2, 16-28:3-6 even]
standards: [18:1(d7)]
smiles: "C(O{sn1})C(O)COP(=O)(O)OCCN"
basis:
  spectra: [kidney, standards, iontrap, hcd]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - adducts: [M-H]
    needs: either
    class_fragments: [use: ethanolamine_anion, {fragment: C5H13NO6P-, supporting: true}]
    chain_fragments:
      sn1: [use: carboxylate]
  - adducts: [M+H]
    class_fragments:
      - use: lyso_cations
      - use: acyl_on_ethanolamine
      - {supporting: true, occasional: true, any_of: [C2H8NO+, NL-C2H7NO, NL-C3H9O6P]}
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments:
      - use: ethanolamine_sodium
      - {all_of: [C3H8NaO6P+, any_of: [C2H6NNaO3P+, NL-C2H7NO]], occasional: true}
  - adducts: [M+H-H2O]
    rarity: 1.5
    requires_adduct: [M+H]
    class_fragments: [{any_of: [mg_M+H-H2O, nae_M+H-H2O], min_fragment_percent: 5}, use: hydrocarbons]
examples:
  - precursor: 478.2939  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 140.0118: 60, 196.0380: 30, 281.2486: 60}
    expect: LPE 18:1
  - precursor: 482.3241  # [M+H]+
    polarity: positive
    peaks: {341.3050: 100, 464.3136: 10}
    expect: LPE 18:0
  - precursor: 464.3136  # [M+H-H2O]+
    polarity: positive
    peaks: {310.3104: 50, 341.3050: 50}
    expect: LPE 18:0
