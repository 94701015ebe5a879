format: 1
class: PG
title: Phosphatidylglycerol
block: pg
formula: C6H15O8P
chains: [common, common]
ions:
  - adducts: [M-H]
    class_fragments:
      - C3H6O5P-
      - 227.0326
      - {fragment: NL-C3H6O2, required: false}
    chain_fragments:
      sn1: [lysopg_M-H, fa_M-H]
      sn2: [lysopg_M-H, fa_M-H]
    position_rules:
      - lysopg_sn1/lysopg_sn2 >= 2
examples:
  - precursor: 747.5182
    polarity: negative
    peaks: {152.9958: 8, 255.2330: 40, 281.2486: 100, 483.2728: 6, 509.2885: 1}
    expect: PG 16:0/18:1
