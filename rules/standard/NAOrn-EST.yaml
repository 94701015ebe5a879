format: 1
class: NAOrn-EST
title: Ornithine lipid
shorthand: NAOrn
formula: C5H12N2O2
chains:
  - {kind: acyl, allow: [15-18:0;O], rare: [14-20:0-1;O]}
  - {kind: acyl, allow: [14-18:0, 16-19:1], rare: [12-20:0-1]}
name_pattern: "{sn1}(FA {sn2})"
esters: 1
rarity: 2
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {fragment: C5H11N2O+, required: true, min_fragment_percent: 5, weight: 1.5}
      - {fragment: C4H8N+, supporting: true}
    chain_fragments:
      sn1: [remainder]
      sn2: [NL-fa, NL-fa_M-H2O, NL-fa_M-2H2O]
examples:
  - precursor: 625.5514  # [M+H]+
    polarity: positive
    peaks: {70.0651: 10, 115.0866: 100, 347.3057: 60, 365.3163: 60, 383.3268: 60}
    expect: NAOrn 17:0;O(FA 15:0)
