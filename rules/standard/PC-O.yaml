format: 1
class: PC-O
title: Ether phosphatidylcholine
shorthand: PC
formula: C8H20NO6P
chains: [alkyl, acyl]
totals: [28-35:0-5, 34:6, 36-47:0-6, 36-46:7-10 even, 39-45:7, 48-56:1-10 even]
rarity: 0.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [kidney, iontrap]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates]
ions:
  - use: ether_pc_anion
  - adducts: [M+H]
    class_fragments: [use: choline_cation]
    chain_fragments:
      sn1: [{any_of: [lysopco_M+H, lysopco_M+H-H2O], weight: 0.5}]
      sn2: [remainder]
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium]
  - use: ether_pc_anion
    adducts: [M-CH3]
    needs: both
    class_fragments: [C4H11NO4P-, C7H15NO5P-]
    requires_adduct: [M+HCOO, M+CH3COO, M+Cl]
  - use: choline_potassium
    totals: [30-44:0-8 even]
examples:
  - precursor: 826.5967  # [M+CH3COO]-
    polarity: negative
    peaks: {168.0431: 10, 259.2431: 10, 303.2330: 60, 448.3197: 30, 466.3303: 60, 752.5600: 100}
    expect: PC O-16:0_20:4
  - precursor: 768.5902  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100}
    expect: PC O-36:4
  - precursor: 752.5600  # [M-CH3]-
    polarity: negative
    peaks: {168.0431: 50, 224.0693: 50, 259.2431: 10, 303.2330: 50, 448.3197: 50, 466.3303: 50}
    expect: PC O-16:0_20:4
  - precursor: 806.5460  # [M+K]+
    polarity: positive
    peaks: {162.9557: 50, 623.4800: 50, 747.4725: 50}
    expect: PC O-36:4
