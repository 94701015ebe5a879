format: 1
class: GM3
title: Ganglioside GM3
formula: C23H37NO18
chains: [base, amide]
rarity: 0.5
totals: [30-46:0-3;O2]
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(O)C(OC4(C(=O)O)CC(O)C(NC(C)=O)C(C(O)C(O)CO)O4)C2O)C(O)C1O"
basis:
  spectra: [kidney]
  sources: [LipidCreator fragment table, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: C11H16NO8-, weight: 1.5, penalty: 2}
      - {fragment: NL-C11H17NO8, min_fragment_percent: 2}
      - {fragment: C3H3O3-, supporting: true, weight: 0.5}
  - use: sialic_cation
    adducts: [M+H, M+NH4]
  - adducts: [M+Na]
    rarity: 1
    class_fragments: [NL-C11H17NO8, C11H17NNaO8+]
examples:
  - precursor: 1179.7372  # [M-H]-
    polarity: negative
    peaks: {87.0088: 10, 290.0881: 100}
    expect: GM3 36:1;O2
  - precursor: 1203.7337  # [M+Na]+
    polarity: positive
    peaks: {314.0846: 50, 912.6383: 50}
    expect: GM3 36:1;O2
