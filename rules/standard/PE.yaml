format: 1
class: PE
title: Phosphatidylethanolamine
formula: C5H14NO6P
chains: [acyl, acyl]
totals: [12-22:0 even, 24-48:0-12, 50-60:1-12 even]
standards: [15:0/18:1(d7)]
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN"
basis:
  spectra: [tissue, kidney, standards, iontrap, brain, leiden, hcd]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - use: pe_anion
  - use: head_loss_cation
    adducts: [M+H]
    chain_fragments:
      each: [use: acyl_cations, use: acyl_on_ethanolamine]
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: ethanolamine_sodium]
    chain_fragments:
      each: [mg_M+H-H2O, fa_M+H-H2O, NL-fa_M-C2H5N]
    position_rules: [Unknown]
  - adducts: [M+K]
    rarity: 1.5
    totals: [32-42:0-8 even]
    class_fragments: [{at_least: 2, of: [NL-C2H5N, NL-C2H8NO4P, C2H8KNO4P+]}]
examples:
  - precursor: 766.5392  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 140.0118: 60, 196.0380: 30, 259.2431: 10, 283.2643: 30, 303.2330: 60,
            462.2990: 5, 480.3096: 10, 482.2677: 1, 500.2783: 1}
    expect: PE 18:0/20:4
  - precursor: 718.5381  # [M+H]+
    polarity: positive
    peaks: {71.0855: 10, 239.2369: 10, 265.2526: 10, 313.2737: 60, 339.2894: 60, 577.5190: 100}
    expect: PE 16:0_18:1
  - precursor: 806.5097  # [M+K]+
    polarity: positive
    peaks: {179.9823: 50, 665.4906: 50, 763.4675: 50}
    expect: PE 38:4
