format: 1
class: CL
title: Cardiolipin
formula: C9H22O13P2
chains: [usual, usual, usual, usual]
rarity: 1
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)COP(=O)(O)OCC(O{sn4})CO{sn3}"
basis:
  spectra: [kidney, brain, leiden]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - adducts: [M-2H]
    needs: chains
    class_fragments: [use: glycerophosphate]
    chain_fragments:
      each:
        - {fragment: fa_M-H, required: true}
        - {fragment: lysopa_M-H-H2O, supporting: true}
    position_rules: [Unknown]
  - adducts: [M-H]
    needs: chains
    class_fragments: [use: glycerophosphate]
    chain_fragments:
      each: [fa_M-H, lysopa_M-H-H2O, lysopa_M-H]
    position_rules: [Unknown]
examples:
  - precursor: 724.4867  # [M-2H]2-
    polarity: negative
    peaks: {152.9958: 10, 279.2330: 60, 281.2486: 60, 415.2255: 10, 417.2411: 10}
    expect: CL 18:1_18:2_18:2_18:2
