format: 1
class: TG-EST
title: Triacylglycerol estolide
# The two plain chains leave together, so they count as one here. The formula has the second's ester.
formula: C3H6O4
chains:
  - {kind: acyl, allow: [32-36:0-4 even], rare: [30-40:0-6 even]}
  - {kind: acyl, allow: [16-18:0-1;O even], rare: [18:2;O]}
  - {kind: acyl, allow: [16-18:0-1 even, 18:2]}
esters: 1
max_level: species
rarity: 2
blocks:
  dgpair: {formula: C3H6O4, chains: [acyl]}
basis:
  spectra: [leiden]
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+NH4]
    needs: chains
    class_fragments: [{fragment: self_M+H, supporting: true, weight: 0.5}]
    chain_fragments:
      sn1: [{fragment: dgpair_M+H-H2O, min_fragment_percent: 10}]
      sn2: [remainder]
      sn3: [{fragment: NL-fa_M-NH3, min_fragment_percent: 5}]
examples:
  - precursor: 1159.0573  # [M+NH4]+
    polarity: positive
    peaks: {577.5190: 60, 859.7749: 60, 1142.0308: 10}
    expect: TG-EST 70:3;O2
