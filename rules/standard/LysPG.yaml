format: 1
class: LysPG
title: Lysylphosphatidylglycerol
formula: C12H27N2O9P
chains: [&chain {kind: acyl, allow: [14-19:0, 16-18:1 even], rare: [12-21:0-1, 18:2]}, *chain]
totals: [26-38:0-2]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)COC(=O)C(N)CCCCN"
basis:
  sources: [by analogy with PG in LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - {at_least: 2, weight: 1.5, of: [C9H22N2O7P+, C6H13N2O+, C6H15N2O2+, dg_M+H-H2O]}
      - {fragment: C5H10N+, supporting: true, weight: 0.5}
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
  - adducts: [M-H]
    class_fragments:
      - {fragment: C6H13N2O2-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {fragment: pg_M-H, supporting: true}
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
examples:
  - precursor: 849.5975  # [M-H]-
    polarity: negative
    peaks: {145.0983: 100, 241.2173: 60, 269.2486: 60, 721.5025: 10}
    expect: LysPG 15:0_17:0
