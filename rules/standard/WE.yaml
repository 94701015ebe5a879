format: 1
class: WE
title: Wax ester; the alcohol is named first
# The alcohol is counted as an acyl chain, since its name has no O-. The formula makes up for that.
formula: H4
chains:
  - {kind: acyl, allow: [16-28:0 even, 18-24:1 even], rare: [14-32:0-1]}
  - {kind: acyl, allow: [14-18:0-1 even], rare: [12-24:0-1, 18:2]}
name_pattern: "{sn1}/{sn2}"
totals: [28-50:0-3]
rarity: 2
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+NH4]
    needs: chains
    class_fragments: [{fragment: self_M+H, supporting: true}, use: hydrocarbons]
    chain_fragments:
      sn1: [remainder]
      sn2:
        - {fragment: fa_M+H, required: true, min_fragment_percent: 50, weight: 1.5}
        - {supporting: true, weight: 0.5, any_of: [fa_M+H-H2O, fa_M+H-2H2O]}
examples:
  - precursor: 636.6653  # [M+NH4]+
    polarity: positive
    peaks: {71.0855: 10, 81.0699: 10, 85.1012: 10, 95.0855: 10, 109.1012: 10, 247.2420: 10,
            265.2526: 10, 283.2632: 100, 619.6388: 10}
    expect: WE 24:0/18:1
