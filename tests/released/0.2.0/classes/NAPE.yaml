format: 1
class: NAPE
title: N-acylphosphatidylethanolamine
formula: C5H14NO6P
chains: [usual, usual, {kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [14-22:0 even, 17:0, 18:3, 20:1, 20:4, 22:6]}]
name_pattern: "{sn1}_{sn2}/N-{sn3}"
totals: [46-62:0-10]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN{sn3}"
blocks:
  naep: {formula: C2H8NO4P, chains: [acyl]}  # N-acylethanolamine phosphate
basis:
  sources: [by analogy with PE in LipidCreator fragment table]
ions:
  - adducts: [M-H]
    needs: chains
    class_fragments: [use: glycerophosphate]
    chain_fragments:
      sn1: &ester [use: carboxylate, {supporting: true, any_of: [NL-fa_M+H2O, NL-fa]}]
      sn2: *ester
      sn3: [{fragment: naep_M-H, required: true, weight: 1.5}, {fragment: lysope_M-H-H2O, supporting: true}]
    position_rules: [Unknown]
  - adducts: [M+H, M+NH4]
    needs: chains
    chain_fragments:
      sn1: [mg_M+H-H2O, remainder]
      sn2: [mg_M+H-H2O, remainder]
      sn3: [{all_of: [nae_M+H-H2O, cbdiff-dg_M+H-H2O], weight: 1.5}]
    position_rules: [Unknown]
examples:
  - precursor: 982.7845  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 96.9696: 10, 152.9958: 10, 281.2486: 60, 283.2643: 60, 378.2415: 100,
            434.2677: 10, 698.5130: 10, 700.5287: 10, 716.5236: 10, 718.5392: 10}
    expect: NAPE 18:0_18:1/N-16:0
  - precursor: 984.7991  # [M+H]+
    polarity: positive
    peaks: {310.3104: 100, 313.2737: 60, 339.2894: 60, 577.5190: 100}
    expect: NAPE 16:0_18:1/N-18:0
