format: 1
class: VAE
title: Retinyl ester
formula: C20H30O
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [12-22:0 even, 15-17:0, 20:4]}]
rarity: 1.5
smiles: "CC1=C(C=CC(C)=CC=CC(C)=CCO{sn1})C(C)(C)CCC1"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H, M+Na, M+NH4]
    class_fragments:
      - {fragment: C20H29+, required: true, min_fragment_percent: 20, weight: 1.5}
      - {supporting: true, weight: 0.5, any_of: [C9H11+, C7H9+, C16H21+]}
examples:
  - precursor: 547.4486  # [M+Na]+
    polarity: positive
    peaks: {93.0699: 10, 119.0855: 10, 213.1638: 10, 269.2264: 100}
    expect: VAE 16:0
