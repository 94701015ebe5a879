format: 1
class: PIP3
title: Phosphatidylinositol trisphosphate
formula: C9H22O20P4
chains: [usual, usual]
totals: [32-40:0-7]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(OP(=O)(O)O)C(OP(=O)(O)O)C(OP(=O)(O)O)C1O"
basis:
  sources: [by analogy with PIP2 in LSG class definitions]
ions:
  - adducts: [M-H, M-2H]
    class_fragments:
      - {required: true, weight: 1.5, any_of: [C6H13O17P4-, C6H12O14P3-, C6H11O11P2-, C6H9O10P2-]}
      - {supporting: true, any_of: [C6H10O8P-, C6H8O7P-, HO6P2-]}
      - {supporting: true, any_of: [self_M-H-H3PO4, self_M-H-HPO3, self_M-H-H2O]}
      - use: glycerophosphate
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
examples:
  - precursor: 1125.4488  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 152.9958: 10, 158.9254: 10, 223.0013: 10, 241.0119: 10,
            259.2431: 10, 283.2643: 60, 302.9676: 100, 303.2330: 60, 320.9782: 100, 400.9445: 100,
            480.9109: 100, 1027.4720: 10, 1045.4825: 10, 1107.4383: 10}
    expect: PIP3 18:0_20:4
