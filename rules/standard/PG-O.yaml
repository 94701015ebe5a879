format: 1
class: PG-O
title: Ether phosphatidylglycerol
shorthand: PG
formula: C6H15O8P
chains: [{kind: alkyl, allow: [16-18:0-1 even], rare: [14-22:0-2 even]}, usual]
totals: [28-42:0-7]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)CO"
blocks:
  lysopgo: {formula: C6H15O8P, chains: [alkyl]}
basis:
  sources: [by analogy with PG and ether PE in LipidCreator fragment table]
ions:
  - adducts: [M-H]
    needs: both
    class_fragments: [C3H6O5P-, use: phosphate]
    chain_fragments:
      sn1: [lysopgo_M-H, lysopgo_M-H-H2O, lysopao_M-H-H2O]
      sn2: [use: carboxylate]
    position_rules: [Unknown]
examples:
  - precursor: 733.5389  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 152.9958: 60, 281.2486: 60, 377.2462: 60, 451.2830: 60,
            469.2936: 60}
    expect: PG O-16:0_18:1
