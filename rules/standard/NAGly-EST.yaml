format: 1
class: NAGly-EST
title: Glycine lipid
shorthand: NAGly
formula: C2H5NO2
chains:
  - {kind: acyl, allow: [15-18:0;O], rare: [14-20:0-1;O]}
  - {kind: acyl, allow: [14-18:0, 16-19:1], rare: [12-20:0-1]}
name_pattern: "{sn1}(FA {sn2})"
esters: 1
rarity: 2
basis:
  sources: [by analogy with NAGlySer in MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H, M+NH4]
    needs: both
    class_fragments: [C2H6NO2+]
    chain_fragments:
      sn1: [nagly_M+H-H2O, {fragment: fa_M+H-2H2O, supporting: true}]
      sn2: [remainder]
  - adducts: [M-H]
    needs: chains
    class_fragments: [{fragment: C2H4NO2-, supporting: true}]
    chain_fragments:
      sn1: [{all_of: [nagly_M-H-H2O, nagly_M-H-H2O-CO2]}]
      sn2: [fa_M-H, remainder]
examples:
  - precursor: 566.4790  # [M-H]-
    polarity: negative
    peaks: {74.0248: 10, 241.2173: 60, 280.2646: 60, 324.2544: 60}
    expect: NAGly 17:0;O(FA 15:0)
