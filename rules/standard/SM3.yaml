format: 1
class: SM3
title: Sulfated dihexosylceramide
formula: C12H20O13S
chains:
  - {kind: base, allow: [18-20:1;O2 even], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0 even, 24:1], rare: [14-26:0-1 even, 23:0]}
totals: [32-44:0-3;O2]
rarity: 1.5
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(O)C(OS(=O)(=O)O)C2O)C(O)C1O"
basis:
  sources: [by analogy with sulfatide in LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: HO4S-, required: true, weight: 1.5}
      - {supporting: true, any_of: [C6H9O8S-, C12H19O13S-]}
examples:
  - precursor: 1052.6925  # [M-H]-
    polarity: negative
    peaks: {96.9601: 100, 241.0024: 10, 403.0552: 10}
    expect: SM3 42:1;O2
