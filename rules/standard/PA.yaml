format: 1
class: PA
title: Phosphatidic acid
formula: C3H9O6P
chains: [acyl, acyl]
totals: [12-22:0 even, 24-48:0-12]
standards: [15:0/18:1(d7)]
rarity: 0.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)O"
basis:
  spectra: [kidney]
  sources: [LipiDex HCD fragment templates, LipidCreator fragment table]
ions:
  - adducts: [M-H]
    needs: chains
    class_fragments: [use: glycerophosphate]
    chain_fragments:
      each: [use: carboxylate, use: lysopa_ions]
    position_rules: [use: lysopa_positions]
  - use: head_loss_cation
    adducts: [M+NH4]
  - use: head_loss_cation
    adducts: [M+H]
    rarity: 1
    needs: class
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{all_of: [H3NaO4P+, any_of: [dg_M+H-H2O, dg_M+Na-H2O]]}]
examples:
  - precursor: 673.4814  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 255.2330: 30, 281.2486: 30, 391.2255: 10, 409.2361: 5, 417.2411: 2,
            435.2517: 1}
    expect: PA 16:0/18:1
  - precursor: 675.4959  # [M+H]+
    polarity: positive
    peaks: {239.2369: 10, 265.2526: 10, 313.2737: 50, 339.2894: 50, 577.5190: 100}
    expect: PA 16:0_18:1
  - precursor: 697.4779  # [M+Na]+
    polarity: positive
    peaks: {120.9661: 50, 577.5190: 50, 599.5010: 50}
    expect: PA 34:1
