format: 1
class: PE-O
title: Ether phosphatidylethanolamine
shorthand: PE
formula: C5H14NO6P
chains: [alkyl, acyl]
totals: [28-35:0-5, 34:6, 36-47:0-6, 36-46:7-10 even, 39-45:7, 48-56:1-10 even]
rarity: 0.3
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN"
basis:
  spectra: [kidney, iontrap]
  sources: [LipidMS 3.0.5 manual, LipidCreator fragment table]
ions:
  - use: ether_pe_anion
  - adducts: [M+H]
    needs: either
    class_fragments:
      - {fragment: NL-C2H8NO4P, min_fragment_percent: 5, penalty: 3}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
    chain_fragments:
      sn1: [remainder, {supporting: true, any_of: [lysopeo_M+H, lysopeo_M+H-H2O]}]
      sn2: [{fragment: mg_M+H-H2O, min_fragment_percent: 5}, {fragment: fa_M+H-H2O, supporting: true, weight: 0.5}]
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: ethanolamine_sodium]
    chain_fragments:
      sn1: [remainder]
      sn2: [NL-fa_M-C2H5N]
    position_rules: [Unknown]
examples:
  - precursor: 750.5443  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 140.0118: 60, 196.0380: 30, 259.2431: 10, 303.2330: 60, 446.3041: 30,
            464.3146: 60}
    expect: PE O-18:1_20:4
