format: 1
class: NAGlySer-EST
title: Glycylserine lipid (flavolipin)
shorthand: NAGlySer
formula: C5H10N2O4
chains:
  - {kind: acyl, allow: [15-18:0;O], rare: [14-20:0-1;O]}
  - {kind: acyl, allow: [14-18:0, 16-19:1], rare: [12-20:0-1]}
name_pattern: "{sn1}(FA {sn2})"
esters: 1
rarity: 2
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H, M+NH4]
    needs: both
    class_fragments: [C3H8NO3+, C5H9N2O3+]
    chain_fragments:
      sn1: [naglyser_M+H-H2O, nagly_M+H-2H2O]
      sn2: [remainder]
  - adducts: [M-H]
    needs: chains
    chain_fragments:
      sn1: [{at_least: 2, of: [naglyser_M-H-H2O, naglyser_M-H-H2O-CH2O, naglyser_M-H-H2O-CH2O3]}]
      sn2: [fa_M-H, remainder]
examples:
  - precursor: 653.5110  # [M-H]-
    polarity: negative
    peaks: {241.2173: 60, 349.2861: 60, 381.2759: 60, 411.2864: 60}
    expect: NAGlySer 17:0;O(FA 15:0)
