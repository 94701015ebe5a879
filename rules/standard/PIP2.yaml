format: 1
class: PIP2
title: Phosphatidylinositol bisphosphate
formula: C9H21O17P3
chains: [usual, usual]
totals: [32-40:0-7]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OC1C(O)C(O)C(OP(=O)(O)O)C(OP(=O)(O)O)C1O"
basis:
  sources: [LSG class definitions]
ions:
  - adducts: [M-H, M-2H]
    class_fragments:
      - {required: true, weight: 1.5, any_of: [C6H12O14P3-, C6H11O11P2-, C6H9O10P2-]}
      - {supporting: true, any_of: [C6H10O8P-, C6H8O7P-, HO6P2-]}
      - {supporting: true, any_of: [self_M-H-H3PO4, self_M-H-HPO3, self_M-H-H2O]}
      - use: glycerophosphate
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
examples:
  - precursor: 1045.4825  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 152.9958: 10, 158.9254: 10, 223.0013: 10, 241.0119: 10,
            259.2431: 10, 283.2643: 60, 302.9676: 100, 303.2330: 60, 320.9782: 100, 400.9445: 100,
            947.5056: 10, 965.5162: 10, 1027.4720: 10}
    expect: PIP2 18:0_20:4
