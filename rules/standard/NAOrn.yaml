format: 1
class: NAOrn
title: N-acylornithine
formula: C5H12N2O2
chains: [{kind: acyl, allow: [16-18:0-1 even, 18:2, 20:4], rare: [8-24:0 even, 15-17:0, 18:3, 20-24:1 even, 22:6, 14-18:0;O]}]
rarity: 1.5
smiles: "N({sn1})C(CCCN)C(=O)O"
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {all_of: [C5H11N2O+, C4H8N+], required: true, min_fragment_percent: 1, weight: 1.5}
      - {fragment: NL-H2O, supporting: true}
examples:
  - precursor: 397.3425  # [M+H]+
    polarity: positive
    peaks: {70.0651: 100, 115.0866: 100, 379.3319: 10}
    expect: NAOrn 18:1
