format: 1
class: MMPE
title: N-methyl phosphatidylethanolamine
formula: C6H16NO6P
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCNC"
basis:
  sources: [LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - use: small_head_anion
    class_fragments:
      - {any_of: [C3H9NO4P-, C6H13NO5P-], supporting: true, penalty: 2}
  - use: head_loss_cation
    adducts: [M+H]
examples:
  - precursor: 730.5392  # [M-H]-
    polarity: negative
    peaks: {154.0275: 60, 210.0537: 30, 255.2330: 60, 281.2486: 60, 448.2833: 10, 474.2990: 10}
    expect: MMPE 16:0_18:1
