format: 1
class: LHexCer
title: Hexosylsphingosine
formula: C6H10O5
chains: [{kind: base, allow: [18:1;O2], rare: [16-20:0-2;O2 even]}]
rarity: 1.5
smiles: "C({sn1})(N)COC1OC(CO)C(O)C(O)C1O"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - {all_of: [sph_M+H-H2O, sph_M+H-2H2O], weight: 1.5}
      - {supporting: true, any_of: [NL-H2O, sph_M+H, sph_M+H-H2O-CH2O]}
examples:
  - precursor: 462.3425  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 100, 300.2897: 10, 444.3320: 10}
    expect: LHexCer 18:1;O2
