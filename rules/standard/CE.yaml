format: 1
class: CE
title: Cholesteryl ester
formula: C27H46O
chains: [acyl]
standards: [18:1(d7)]
smiles: "CC(C)CCCC(C)C1CCC2C1(C)CCC1C2CC=C2CC(O{sn1})CCC12C"
basis:
  spectra: [kidney, standards]
  sources: [LipidMS 3.0.5 manual, LipiDex HCD fragment templates, MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M+NH4]
    class_fragments:
      - {fragment: C27H45+, min_fragment_percent: 5, weight: 1.5, penalty: 2}
      # At high energy only pieces of the rings are left, taller than those of any acyl chain.
      - {all_of: [C11H15+ + C12H17+ >= 50%, C11H15+ <= 100%, C11H15+ > C5H9+]}
      - {supporting: true, weight: 0.5, any_of: [C11H15+, C12H17+, C10H15+, C13H19+]}
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [C27H45+, fa_M+Na]
  - adducts: [M+K]
    rarity: 1.5
    totals: [16-22:0-6 even]
    class_fragments: [{all_of: [C27H45+, fa_M+K]}]
examples:
  - precursor: 668.6340  # [M+NH4]+
    polarity: positive
    peaks: {147.1168: 10, 369.3516: 100}
    expect: CE 18:1
  - precursor: 687.5477  # [M+K]+
    polarity: positive
    peaks: {319.2034: 50, 369.3516: 50}
    expect: CE 18:2
