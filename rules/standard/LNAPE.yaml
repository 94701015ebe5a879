format: 1
class: LNAPE
title: N-acyl-lysophosphatidylethanolamine
formula: C5H14NO6P
chains: [usual, {kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [14-22:0 even, 17:0, 18:3, 20:1, 20:4, 22:6]}]
name_pattern: "{sn1}/N-{sn2}"
totals: [30-42:0-8]
rarity: 2
smiles: "C(O{sn1})C(O)COP(=O)(O)OCCN{sn2}"
basis:
  sources: [by analogy with LPE in LipidCreator fragment table]
ions:
  # An isomer of PE. Its amide gives no carboxylate, and no free ethanolamine is left.
  - adducts: [M-H]
    needs: both
    class_fragments:
      - {fragment: C3H6O5P-, required: true}
      - {any_of: [C5H11NO5P-, C2H7NO4P-], excluding: true}
      - use: phosphate
    chain_fragments:
      sn1: [use: carboxylate]
      sn2:
        - {fragment: naep_M-H, weight: 1.5}
        - {all_of: [lysope_M-H, lysope_M-H > 3 * fa_M-H]}
examples:
  - precursor: 716.5236  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 152.9958: 60, 281.2486: 60, 378.2415: 100, 452.2783: 60}
    expect: LNAPE 18:1/N-16:0
