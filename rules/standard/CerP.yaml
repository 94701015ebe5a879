format: 1
class: CerP
title: Ceramide 1-phosphate
formula: HO3P
chains: [base, amide]
rarity: 1.5
smiles: "C({sn1})(N{sn2})COP(=O)(O)O"
basis:
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    class_fragments:
      - {all_of: [O3P-, H2O4P-], min_fragment_percent: 5, required: true}
      - {fragment: C3H6O5P-, excluding: true, min_percent: 10}  # a glycerophospholipid
    chain_fragments:
      sn1: [spbp_M-H, spbp_M-H-H2O]
      sn2: [remainder]
  - adducts: [M+H]
    needs: both
    class_fragments: [cer_M+H-H2O, cer_M+H-2H2O, {fragment: NL-H2O, supporting: true}]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 618.4857  # [M+H]+
    polarity: positive
    peaks: {256.2635: 10, 264.2686: 100, 282.2791: 10, 502.4982: 30, 520.5088: 60, 600.4751: 10}
    expect: CerP 18:1;O2/16:0
