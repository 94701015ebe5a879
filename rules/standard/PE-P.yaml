format: 1
class: PE-P
title: Plasmenylethanolamine
shorthand: PE
formula: C5H14NO6P
chains: [alkenyl, acyl]
totals: [28-35:0-4, 34:5, 36-47:0-5, 36-46:6-9 even, 39-45:6, 48-56:0-9 even]
rarity: 0.3
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN"
basis:
  spectra: [kidney, brain, leiden]
  sources: [LipidCreator fragment table, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    needs: chains
    class_fragments: [{supporting: true, any_of: [C2H7NO4P-, C5H11NO5P-]}]
    chain_fragments:
      sn1:
        - {fragment: enol_M-H, required: true}  # only a vinyl ether gives it
        - {any_of: [lysopep_M-H, lysopep_M-H-H2O], required: true}
      sn2: [use: carboxylate]
  - adducts: [M+H]
    needs: chains
    class_fragments:
      - {fragment: NL-C2H8NO4P, supporting: true}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
    chain_fragments:
      sn1: [enolpe_M+H, enolpe_M+H-H3PO4]  # the alkenyl chain moves to the head group
      sn2:
        - {fragment: mg_M+H-H2O, penalty: 1.5}
        - {fragment: fa_M+H-H2O, supporting: true, weight: 0.5}
        - remainder
examples:
  - precursor: 750.5443  # [M-H]-
    polarity: negative
    peaks: {140.0118: 10, 259.2431: 10, 267.2693: 60, 303.2330: 60, 446.3041: 20, 464.3146: 30}
    expect: PE P-18:0/20:4
  - precursor: 748.5276  # [M+H]+
    polarity: positive
    peaks: {266.2842: 30, 311.2369: 10, 364.2611: 60, 385.2737: 60, 607.5085: 10}
    expect: PE P-16:0/22:6
