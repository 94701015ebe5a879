format: 1
class: NAPhe
title: N-acylphenylalanine
formula: C9H11NO2
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6]}]
rarity: 1.5
smiles: "N({sn1})C(Cc1ccccc1)C(=O)O"
basis:
  spectra: [outside]
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {any_of: [C9H12NO2+, C8H10N+], required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [NL-CH2O2, NL-H2O]}
  - adducts: [M-H]
    class_fragments:
      - {fragment: C9H10NO2-, required: true, min_fragment_percent: 10, weight: 1.5}
      - {supporting: true, any_of: [C9H7O2-, C7H7-, amide_M-H]}
examples:
  - precursor: 430.3316  # [M+H]+
    polarity: positive
    peaks: {120.0808: 100, 166.0863: 100, 384.3261: 10, 412.3210: 10}
    expect: NAPhe 18:1
  - precursor: 402.3014  # [M-H]-
    polarity: negative
    peaks: {91.0553: 10, 147.0452: 10, 164.0717: 100, 254.2489: 10}
    expect: NAPhe 16:0
