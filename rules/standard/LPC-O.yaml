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
      - {fragment: C5H14NO+, required: true, weight: 1.5}
      - {supporting: true, any_of: [C5H15NO4P+, C8H19NO5P+]}
      - {supporting: true, weight: 0.5, any_of: [C5H12N+, C2H6O4P+, NL-H2O]}
      - {fragment: C5H10O5P+, supporting: true, occasional: true}
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium, {fragment: C5H14NO+, supporting: true}]
examples:
  - precursor: 482.3605  # [M+H]+
    polarity: positive
    peaks: {104.1070: 100, 184.0733: 10}
    expect: LPC O-16:0
