format: 1
class: PG
title: Phosphatidylglycerol
formula: C6H15O8P
chains: [acyl, acyl]
totals: [12-22:0 even, 24-48:0-12]
standards: [15:0/18:1(d7)]
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)CO"
basis:
  spectra: [tissue, kidney, standards, iontrap, brain, leiden]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - use: pg_anion  # BMP gives the same anions
  - use: head_loss_cation
    adducts: [M+NH4]
    chain_fragments:
      each:
        - use: acyl_cations
        # As in BMP, unless the energy is so high that the diacylglycerol ion breaks up too.
        - {compare: mg_M+H-H2O > NL-C3H12NO6P + C7H11+, excluding: true, penalty: 3}
  - use: head_loss_cation
    adducts: [M+H]
    rarity: 1
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{fragment: C3H9NaO6P+, required: true, min_fragment_percent: 5}, {fragment: dg_M+H-H2O, supporting: true, penalty: 2}]
examples:
  - precursor: 747.5182  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 255.2330: 30, 281.2486: 60, 391.2255: 1, 417.2411: 1, 465.2623: 5,
            483.2728: 10, 491.2779: 1, 509.2885: 2}
    expect: PG 16:0/18:1
  - precursor: 766.5593  # [M+NH4]+
    polarity: positive
    peaks: {71.0855: 10, 577.5190: 100}
    expect: PG 34:1
