format: 1
class: MIP2C
title: Mannosyldiinositol phosphoceramide
shorthand: M(IP)2C
formula: C18H32O21P2
chains:
  - {kind: base, allow: [18-20:0;O2-3 even], rare: [16:0;O2-3, 18:1;O2-3]}
  - {kind: acyl, allow: [24-26:0;O0-1 even], rare: [16-26:0;O0-2 even]}
rarity: 1.5
smiles: "C({sn1})(N{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1OC2OC(COP(=O)(O)OC3C(O)C(O)C(O)C(O)C3O)C(O)C(O)C2O"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M-2H, M-H]
    class_fragments:
      - {fragment: C6H10O8P-, required: true}
      - {required: true, any_of: [C12H22O14P-, C12H20O13P-, C18H33O22P2-, self_M-H-C6H11O8P]}
examples:
  - precursor: 677.8753  # [M-2H]2-
    polarity: negative
    peaks: {241.0119: 60, 403.0647: 60, 421.0753: 60, 663.0944: 60, 1114.7388: 60}
    expect: M(IP)2C 44:0;O4
