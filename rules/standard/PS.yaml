format: 1
class: PS
title: Phosphatidylserine
formula: C6H14NO8P
chains: [acyl, acyl]
totals: [12-22:0 even, 24-48:0-12]
standards: [15:0/18:1(d7)]
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(N)C(=O)O"
basis:
  spectra: [tissue, kidney, iontrap, brain]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - use: ps_anion
  - use: head_loss_cation
    adducts: [M+H]
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{at_least: 2, of: [C3H8NNaO6P+, NL-C3H5NO2, NL-C3H8NO6P, dg_M+H-H2O]}]
  - adducts: [M+Na-2H]
    rarity: 1.5
    totals: [32-44:0-12 even]
    needs: both
    class_fragments: [NL-C3H5NO2, {fragment: pa_M-H, occasional: true}, use: glycerophosphate]
    chain_fragments:
      each: [fa_M-H, lysopa_M+Na-2H-H2O]
    position_rules: [Unknown]
examples:
  - precursor: 788.5447  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 281.2486: 30, 283.2643: 30, 417.2411: 6, 419.2568: 30, 435.2517: 2,
            437.2674: 10, 701.5127: 100}
    expect: PS 18:0/18:1
  - precursor: 790.5593  # [M+H]+
    polarity: positive
    peaks: {71.0855: 10, 605.5503: 100}
    expect: PS 36:1
  - precursor: 856.5110  # [M+Na-2H]-
    polarity: negative
    peaks: {152.9958: 10, 283.2643: 50, 327.2330: 50, 441.2387: 50, 485.2074: 50, 769.4790: 50}
    expect: PS 18:0_22:6
