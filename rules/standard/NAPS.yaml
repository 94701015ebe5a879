format: 1
class: NAPS
title: N-acylphosphatidylserine
formula: C6H14NO8P
chains: [usual, usual, {kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [14-22:0 even, 17:0, 18:3, 20:1, 20:4, 22:6]}]
name_pattern: "{sn1}_{sn2}/N-{sn3}"
totals: [46-62:0-10]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(N{sn3})C(=O)O"
basis:
  sources: [by analogy with PS in LSG class definitions]
ions:
  - adducts: [M-H]
    needs: chains
    class_fragments: [use: glycerophosphate]
    chain_fragments:
      sn1: &ester [use: carboxylate, use: lysopa_ions]
      sn2: *ester
      sn3: [{fragment: cbdiff-pa_M-H, min_fragment_percent: 10, weight: 1.5}]  # serine leaves with its chain
    position_rules: [Unknown]
examples:
  - precursor: 1026.7744  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 152.9958: 10, 281.2486: 60, 283.2643: 60, 417.2411: 10,
            419.2568: 10, 435.2517: 10, 437.2674: 10, 701.5127: 100}
    expect: NAPS 18:0_18:1/N-16:0
