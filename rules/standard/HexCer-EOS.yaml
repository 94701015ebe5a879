format: 1
class: HexCer-EOS
title: Omega-O-acyl hexosylceramide of skin
shorthand: HexCer
formula: C6H10O5
chains:
  - {kind: base, allow: [18-20:1;O2 even, 18:0-1;O3], rare: [16-22:0-1;O2-3]}
  - {kind: acyl, allow: [28-34:0-1;O even], rare: [26-36:0-2;O]}
  - {kind: acyl, allow: [18:2], rare: [16-18:0-1 even]}
name_pattern: "{sn1}/{sn2}(FA {sn3})"
esters: 1
totals: [62-76:2-5;O3-4]
rarity: 1.5
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H]
    class_fragments:
      - {at_least: 2, of: [self_M+H-C6H12O6, self_M+H-C6H14O7, self_M+H-C6H10O5]}
    chain_fragments:
      sn1: [use: base_cations]
      sn2: [remainder]
      sn3: [cbdiff-cer_M+H-H2O, cbdiff-cer_M+H-2H2O]
  - adducts: [M+HCOO, M+CH3COO, M-H]
    class_fragments: [{all_of: [self_M-H-C6H10O5, C18H31O2-]}, {use: deprotonated, supporting: true}]
examples:
  - precursor: 1175.0159  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 714.7123: 60, 732.7228: 60, 976.9419: 60,
            994.9525: 60, 1012.9631: 60}
    expect: HexCer 18:1;O2/30:0;O(FA 18:2)
