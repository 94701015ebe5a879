format: 1
class: DGMG
title: Digalactosylmonoacylglycerol
formula: C15H28O13
chains: [{kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}]
rarity: 1.5
smiles: "C(O{sn1})C(O)COC1OC(COC2OC(CO)C(O)C(O)C2O)C(O)C(O)C1O"
basis:
  sources: [by analogy with DGDG in LSG class definitions]
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: both
    class_fragments: [self_M-H, {any_of: [C15H27O13-, C15H25O12-]}]
    chain_fragments:
      sn1: [use: carboxylate]
  - adducts: [M+NH4]
    class_fragments:
      - {all_of: [{fragment: mg_M+H-H2O, min_fragment_percent: 20}, {any_of: [mg_M+H, self_M+H-H2O]}]}
      - {fragment: fa_M+H-H2O, supporting: true, weight: 0.5}
examples:
  - precursor: 721.3652  # [M+HCOO]-
    polarity: negative
    peaks: {277.2173: 60, 397.1351: 60, 415.1457: 60, 675.3597: 60}
    expect: DGMG 18:3
