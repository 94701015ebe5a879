format: 1
class: PMeOH
title: Phosphatidylmethanol
formula: C4H11O6P
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC"
basis:
  sources: [LipiDex HCD fragment templates]
ions:
  - use: small_head_anion
    class_fragments:
      - {any_of: [CH4O4P-, C4H8O5P-], supporting: true, penalty: 2}
  - use: head_loss_cation
    adducts: [M+NH4]
  - use: head_loss_cation
    adducts: [M+H]
    rarity: 1
    needs: class
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{all_of: [CH5NaO4P+, any_of: [dg_M+H-H2O, dg_M+Na-H2O]]}]
examples:
  - precursor: 687.4970  # [M-H]-
    polarity: negative
    peaks: {110.9853: 60, 167.0115: 30, 255.2330: 60, 281.2486: 60, 405.2411: 10, 431.2568: 10}
    expect: PMeOH 16:0_18:1
  - precursor: 689.5116  # [M+H]+
    polarity: positive
    peaks: {239.2369: 10, 265.2526: 10, 313.2737: 50, 339.2894: 50, 577.5190: 100}
    expect: PMeOH 16:0_18:1
  - precursor: 711.4935  # [M+Na]+
    polarity: positive
    peaks: {134.9818: 50, 577.5190: 50, 599.5010: 50}
    expect: PMeOH 34:1
