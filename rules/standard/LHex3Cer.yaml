format: 1
class: LHex3Cer
title: Trihexosylsphingosine (lyso-Gb3)
formula: C18H30O15
chains: [{kind: base, allow: [18:1;O2], rare: [16-20:0-2;O2 even]}]
rarity: 1.5
smiles: "C({sn1})(N)COC1OC(CO)C(OC2OC(CO)C(OC3OC(CO)C(O)C(O)C3O)C(O)C2O)C(O)C1O"
basis:
  sources: [by analogy with LHexCer in LipidCreator fragment table]
ions:
  - adducts: [M+H]
    class_fragments:
      - {all_of: [sph_M+H-H2O, sph_M+H-2H2O], weight: 1.5}
      - {supporting: true, any_of: [NL-H2O, sph_M+H, sph_M+H-H2O-CH2O]}
examples:
  - precursor: 786.4482  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 100, 300.2897: 10, 768.4376: 10}
    expect: LHex3Cer 18:1;O2
