format: 1
class: CerP
title: Ceramide 1-phosphate
formula: HO3P
chains: [base, amide]
totals: [20-28:1;O2 even, 30-48:0-4;O2]
rarity: 1.5
smiles: "C({sn1})(N{sn2})COP(=O)(O)O"
basis:
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: O3P-, min_fragment_percent: 5, required: true}
      - {fragment: H2O4P-, min_fragment_percent: 2, required: true}
      - {fragment: C3H6O5P-, excluding: true, min_percent: 10}  # a glycerophospholipid
    chain_fragments:
      sn1: [spbp_M-H, spbp_M-H-H2O]
      sn2: [remainder]
  - adducts: [M+H, M+H-H2O]
    needs: chains
    class_fragments:
      - {any_of: [cer_M+H-H2O, cer_M+H-2H2O], penalty: 3}
      - {fragment: NL-H2O, supporting: true}
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 618.4857  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 502.4982: 30, 520.5088: 60, 600.4751: 10}
    expect: CerP 18:1;O2/16:0
  - precursor: 600.4751  # [M+H-H2O]+
    polarity: positive
    peaks: {252.2686: 10, 256.2635: 10, 264.2686: 100, 282.2791: 10, 502.4982: 50, 520.5088: 50,
            582.4646: 10}
    expect: CerP 18:1;O2/16:0
