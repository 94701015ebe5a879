format: 1
class: LPC-O
title: Ether lysophosphatidylcholine
shorthand: LPC
block: lysopco
formula: C8H20NO6P
chains: [alkyl]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [kidney]
  sources: [LipidCreator fragment table, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+HCOO, M+CH3COO, M+Cl]
    class_fragments: [use: choline_anion, {fragment: lysopao_M-H, supporting: true}]
  - adducts: [M+H]
    class_fragments:
      - {fragment: C5H14NO+, required: true, min_fragment_percent: 3, weight: 1.5}
      - {supporting: true, any_of: [C5H15NO4P+, C8H19NO5P+]}
      - {supporting: true, weight: 0.5, any_of: [C5H12N+, C2H6O4P+, NL-H2O]}
      - {fragment: C5H10O5P+, supporting: true, occasional: true}
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium, {fragment: C5H14NO+, supporting: true}]
  - adducts: [M-CH3]
    requires_adduct: [M+HCOO, M+CH3COO, M+Cl]
    class_fragments: [{all_of: [lysopao_M-H, any_of: [C4H11NO4P-, O3P-]]}]
  - use: choline_potassium
    class_fragments: [use: choline_with_potassium, {fragment: C5H14NO+, supporting: true}]
examples:
  - precursor: 482.3605  # [M+H]+
    polarity: positive
    peaks: {104.1070: 100, 184.0733: 10}
    expect: LPC O-16:0
  - precursor: 466.3303  # [M-CH3]-
    polarity: negative
    peaks: {78.9591: 50, 168.0431: 50, 395.2568: 50}
    expect: LPC O-16:0
  - precursor: 520.3164  # [M+K]+
    polarity: positive
    peaks: {104.1070: 10, 162.9557: 50, 337.2503: 50, 461.2429: 50}
    expect: LPC O-16:0
