format: 1
class: PI-Cer
title: Ceramide phosphoinositol
formula: C6H11O8P
chains:
  - any_base
  - {kind: acyl, allow: [16-26:0-1 even, 16-26:0;O even], rare: [24-26:0;O2 even, 22-26:1;O even]}
totals: [32-46:0-3;O2-5]
rarity: 2
smiles: "C({sn1})(N{sn2})COP(=O)(O)OC1C(O)C(O)C(O)C(O)C1O"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: C6H10O8P-, required: true}
      - {supporting: true, any_of: [C6H12O9P-, NL-C6H12O6, O3P-]}
      - {fragment: C3H6O5P-, excluding: true, min_percent: 5}  # a glycerophospholipid
  - adducts: [M+H]
    needs: both
    class_fragments: [cer_M+H-H2O, cer_M+H-2H2O, {fragment: NL-H2O, supporting: true}]
    chain_fragments: {use: dihydroxy_cations}
examples:
  - precursor: 952.6860  # [M-H]-
    polarity: negative
    peaks: {241.0119: 60, 259.0224: 10}
    expect: PI-Cer 44:0;O4
  - precursor: 954.7005  # [M+H]+
    polarity: positive
    peaks: {264.2686: 10, 270.2791: 10, 282.2791: 100, 300.2897: 10, 412.4149: 10, 676.6602: 50,
            694.6708: 50, 936.6899: 10}
    expect: PI-Cer 18:0;O3/26:0;O
