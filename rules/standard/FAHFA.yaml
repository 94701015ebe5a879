format: 1
class: FAHFA
title: Fatty acid ester of a hydroxy fatty acid
formula: H2O
chains: [acyl, {kind: acyl, allow: [16-18:0-1;O even, 18:2;O], rare: [14-26:0-2;O even]}]
esters: 1
rarity: 1.5
basis:
  sources: [LipidMS 3.0.5 manual]
ions:
  - adducts: [M-H]
    chain_fragments:
      sn1: [fa_M-H]
      sn2: [{fragment: fa_M-H, required: true}, {fragment: fa_M-H-H2O, supporting: true}]
  - adducts: [M+NH4]
    rarity: 1
    totals: [32-40:0-7;O even]
    needs: both
    class_fragments: [self_M+H, self_M+H-H2O]
    chain_fragments:
      sn1: [fa_M+H, fa_M+H-H2O, remainder]
      sn2: [{all_of: [fa_M+H-H2O, fa_M+H-2H2O]}, {fragment: fa_M+H-3H2O, supporting: true}]
examples:
  - precursor: 563.5045  # [M-H]-
    polarity: negative
    peaks: {281.2486: 60, 299.2592: 60}
    expect: FAHFA 18:1/18:0;O
  - precursor: 556.5299  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 50, 247.2420: 10, 257.2475: 50, 265.2526: 50, 283.2632: 50, 521.4928: 50,
            539.5034: 50}
    expect: FAHFA 16:0/18:0;O
