format: 1
class: LPC
title: Lysophosphatidylcholine
block: lysopc
formula: C8H20NO6P
chains: [acyl]
totals: [6-9:0, 10-28:0-2, 16-28:3-6 even]
standards: [18:1(d7)]
smiles: "C(O{sn1})C(O)COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [kidney, iontrap, hcd]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+HCOO, M+CH3COO, M+Cl]
    needs: either
    class_fragments: [use: choline_anion]
    chain_fragments:
      sn1: [use: carboxylate]
  - adducts: [M-CH3]
    needs: both
    requires_adduct: [M+HCOO, M+CH3COO, M+Cl]
    class_fragments: [C4H11NO4P-, C7H15NO5P-]
    chain_fragments:
      sn1: [use: carboxylate]
  - adducts: [M+H]
    class_fragments:
      - use: lysocholine_cation
      - use: no_ethanolamine
      # The choline ions are then those of an ether lipid.
      - {all_of: [C5H10O5P+ > 0.2 * C5H15NO4P+, C8H19NO5P+ > 0.1 * C5H15NO4P+], excluding: true}
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium, {fragment: C5H14NO+, supporting: true}]
  - use: choline_potassium
    class_fragments: [use: choline_with_potassium, {fragment: C5H14NO+, supporting: true}]
  - adducts: [M+H-H2O]
    rarity: 1.5
    requires_adduct: [M+H]
    class_fragments: [use: choline_cation, {supporting: true, any_of: [C5H14NO+, NL-C3H9N]}]
examples:
  - precursor: 554.3463  # [M+CH3COO]-
    polarity: negative
    peaks: {168.0431: 10, 255.2330: 60, 480.3096: 100}
    expect: LPC 16:0
  - precursor: 522.3554  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100}
    expect: LPC 18:1
  - precursor: 478.3292  # [M+H-H2O]+
    polarity: positive
    peaks: {86.0964: 10, 104.1070: 10, 124.9998: 10, 184.0733: 100, 419.2557: 10}
    expect: LPC 16:0
