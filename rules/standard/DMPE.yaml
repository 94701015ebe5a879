format: 1
class: DMPE
title: N,N-dimethyl phosphatidylethanolamine
formula: C7H18NO6P
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN(C)C"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - use: small_head_anion
    class_fragments:
      - {any_of: [C4H11NO4P-, C7H15NO5P-], supporting: true}
  - use: head_loss_cation
    adducts: [M+H]
examples:
  - precursor: 744.5549  # [M-H]-
    polarity: negative
    peaks: {168.0431: 10, 255.2330: 60, 281.2486: 60, 462.2990: 10, 488.3146: 10}
    expect: DMPE 16:0_18:1
