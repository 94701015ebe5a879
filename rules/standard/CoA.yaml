format: 1
class: CoA
title: Acyl-coenzyme A
formula: C21H36N7O16P3S
chains: [{kind: acyl, allow: [2-24:0 even, 3:0, 16-18:1 even, 18:2, 20:4], rare: [5-17:0 odd, 4-24:1 even, 18:3, 22:6, 4-18:0;O even]}]
rarity: 1
smiles: "S({sn1})CCNC(=O)CCNC(=O)C(O)C(C)(C)COP(=O)(O)OP(=O)(O)OCC1OC(n2cnc3c(N)ncnc32)C(O)C1OP(=O)(O)O"
basis:
  sources: [none consulted; derived from the structure]
ions:
  # The molecule breaks at the diphosphate, and either side may keep the charge.
  - adducts: [M+H]
    class_fragments:
      - {fragment: NL-C10H16N5O13P3, weight: 1.5}
      - C10H16N5O10P2+
      - {supporting: true, any_of: [C5H6N5+, C11H21N2O3S+]}
  - adducts: [M-H, M-2H]
    class_fragments:
      - {required: true, weight: 1.5, any_of: [C10H12N5O9P2-, C10H14N5O10P2-, C10H11N5O6P-]}
      - {supporting: true, any_of: [HO6P2-, C5H4N5-, O3P-]}
examples:
  - precursor: 1006.3522  # [M+H]+
    polarity: positive
    peaks: {136.0618: 10, 261.1267: 10, 428.0367: 60, 499.3564: 100}
    expect: CoA 16:0
