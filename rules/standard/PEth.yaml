format: 1
class: PEth
title: Phosphatidylethanol
formula: C5H13O6P
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC"
basis:
  spectra: [kidney, standards]
  sources: [LipidCreator fragment table]
ions:
  - use: small_head_anion
    class_fragments:
      - {any_of: [C2H6O4P-, C5H10O5P-], supporting: true}
      - use: phosphate
  - use: head_loss_cation
    adducts: [M+NH4]
  - use: head_loss_cation
    adducts: [M+H]
    rarity: 1
    needs: class
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [{all_of: [C2H7NaO4P+, any_of: [dg_M+H-H2O, dg_M+Na-H2O]]}]
examples:
  - precursor: 701.5127  # [M-H]-
    polarity: negative
    peaks: {125.0009: 10, 255.2330: 60, 281.2486: 60, 419.2568: 10, 445.2724: 10}
    expect: PEth 16:0_18:1
  - precursor: 703.5272  # [M+H]+
    polarity: positive
    peaks: {239.2369: 10, 265.2526: 10, 313.2737: 50, 339.2894: 50, 577.5190: 100}
    expect: PEth 16:0_18:1
  - precursor: 725.5092  # [M+Na]+
    polarity: positive
    peaks: {148.9974: 50, 577.5190: 50, 599.5010: 50}
    expect: PEth 34:1
