format: 1
class: CDP-DG
title: Cytidine diphosphate diacylglycerol
formula: C12H21N3O13P2
chains: [usual, usual]
totals: [30-40:0-7]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OP(=O)(O)OCC1OC(n2ccc(N)nc2=O)C(O)C1O"
basis:
  sources: [LipidCreator fragment table, LSG class definitions]
ions:
  - adducts: [M-H]
    class_fragments:
      - {required: true, weight: 1.5, any_of: [C9H12N3O10P2-, C9H13N3O8P-, C9H11N3O7P-, C5H7O9P2-]}
      - {supporting: true, any_of: [NL-C9H13N3O5, HO6P2-]}
      - use: phosphate
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
  - adducts: [M+H]
    class_fragments: [{all_of: [C4H6N3O+, {any_of: [dg_M+H-H2O, C9H16N3O11P2+, C9H15N3O8P+]}]}]
examples:
  - precursor: 978.5227  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 158.9254: 10, 255.2330: 60, 272.9571: 100, 281.2486: 60,
            304.0340: 100, 322.0446: 100, 384.0003: 100, 735.4371: 10}
    expect: CDP-DG 16:0_18:1
