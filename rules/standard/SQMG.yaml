format: 1
class: SQMG
title: Sulfoquinovosylmonoacylglycerol
formula: C9H18O10S
chains: [{kind: acyl, allow: [16:0-3, 18:0-3], rare: [14:0, 16-18:4 even, 18:5, 20:4-5, 22:6]}]
rarity: 1.5
smiles: "C(O{sn1})C(O)COC1OC(CS(=O)(=O)O)C(O)C(O)C1O"
basis:
  sources: [by analogy with SQDG in LSG class definitions]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: C6H9O7S-, required: true, weight: 1.5}
      - {supporting: true, any_of: [HO3S-, C9H15O9S-, fa_M-H]}
examples:
  - precursor: 555.2845  # [M-H]-
    polarity: negative
    peaks: {80.9652: 10, 225.0074: 100, 255.2330: 10, 299.0442: 10}
    expect: SQMG 16:0
