format: 1
class: MIPC
title: Mannosylinositol phosphoceramide
formula: C12H21O13P
chains:
  - {kind: base, allow: [18-20:0;O2-3 even], rare: [16:0;O2-3, 18:1;O2-3]}
  - {kind: acyl, allow: [24-26:0;O0-1 even], rare: [16-26:0;O0-2 even]}
rarity: 1.5
smiles: "C({sn1})(N{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1OC2OC(CO)C(O)C(O)C2O"
basis:
  sources: [LipidCreator fragment table, MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M-H]
    class_fragments:
      - {required: true, weight: 1.5, any_of: [C12H22O14P-, C12H20O13P-]}
      - {supporting: true, any_of: [C6H10O8P-, NL-C12H20O10, NL-C12H22O11]}
      - use: phosphate
  - adducts: [M+H]
    needs: both
    class_fragments: [{fragment: cer_M+H-H2O, min_fragment_percent: 10}]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 1114.7388  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 241.0119: 10, 403.0647: 100, 421.0753: 100, 772.6226: 10,
            790.6331: 10}
    expect: MIPC 44:0;O4
