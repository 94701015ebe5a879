format: 1
class: Cer-m
title: 1-Deoxyceramide
shorthand: Cer
chains:
  - {kind: base, allow: [18:0-1;O], rare: [17:0-1;O]}
  - {kind: acyl, allow: [16-24:0 even, 23:0, 24:1], rare: [12-26:0-1 even]}
rarity: 1.5
basis:
  sources: [by analogy with Cer in LipidCreator fragment table]
ions:
  # With 18:1;O this is also the very ion that a dihydroceramide gives when it loses water in the
  # source. A bare spectrum is then read as that; in a run, the other adducts decide.
  - adducts: [M+H]
    needs: chains
    class_fragments: [{fragment: self_M+H-H2O, supporting: true}]
    chain_fragments:
      sn1:
        - {fragment: sph_M+H-H2O, required: true, min_fragment_percent: 10, weight: 1.5}
        - {compare: sph_M+H-H2O > sph_M+H, required: true}
      sn2: [use: amide_cations]
examples:
  - precursor: 634.6497  # [M+H]+
    polarity: positive
    peaks: {268.2999: 100, 366.3730: 10, 616.6391: 10}
    expect: Cer 18:0;O/24:1
