format: 1
class: OxPE-O
title: Oxidised ether phosphatidylethanolamine
shorthand: PE
formula: C5H14NO6P
chains: [alkyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-9;O1-4]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCCN"
basis:
  spectra: [oxidised]
blocks:
  alkylpe: {formula: C2H8NO4P, chains: [alkyl]}
ions:
  - use: ether_pe_anion
    needs: chains
    position_rules: [Unknown]
  - adducts: [M+H]
    needs: chains
    class_fragments: [{supporting: true, any_of: [NL-H2O, NL-C2H8NO4P, NL-C2H10NO5P]}]
    chain_fragments:
      sn1: [alkylpe_M+H, alkylpe_M+H-H3PO4]  # as from a plasmalogen
      sn2: [mg_M+H-H2O, mg_M+H-2H2O]
    position_rules: [Unknown]
examples:
  - precursor: 766.5392  # [M-H]-
    polarity: negative
    peaks: {78.9591: 10, 140.0118: 60, 196.0380: 30, 301.2173: 10, 319.2279: 60, 446.3041: 30,
            464.3146: 60}
    expect: PE O-18:1_20:4;O
  - precursor: 768.5538  # [M+H]+
    polarity: positive
    peaks: {294.3155: 50, 359.2581: 50, 377.2686: 50, 392.2924: 50, 609.5241: 10, 627.5347: 10,
            750.5432: 10}
    expect: PE O-18:1_20:4;O
