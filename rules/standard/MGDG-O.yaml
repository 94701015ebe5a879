format: 1
class: MGDG-O
title: Monogalactosyl alkylacylglycerol
shorthand: MGDG
formula: C9H18O8
chains:
  - {kind: alkyl, allow: [16-18:0-1 even], rare: [14-22:0-2 even]}
  - {kind: acyl, allow: [14-22:0 even, 16-18:1 even, 18:2, 20:4, 22:6], rare: [14-24:0-1, 18-22:2-5 even]}
totals: [28-42:0-7]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COC1OC(CO)C(O)C(O)C1O"
blocks:
  mgmgo: {formula: C9H18O8, chains: [alkyl]}
basis:
  spectra: [brain]
  sources: [by analogy with MGDG in LipidCreator fragment table]
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: chains
    class_fragments:
      - {fragment: self_M-H, supporting: true}
      - {supporting: true, weight: 0.5, any_of: [C6H9O5-, C4H5O3-, C5H5O3-]}
    chain_fragments:
      sn1: [{fragment: mgmgo_M-H, weight: 1.5}]
      sn2: [use: carboxylate]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    needs: both
    class_fragments: [{fragment: dgo_M+H-H2O, min_percent: 5}, {fragment: dgo_M+H, min_percent: 5}]
    chain_fragments:
      sn1: [remainder]
      sn2: [use: acyl_cations]
    position_rules: [Unknown]
examples:
  - precursor: 801.6097  # [M+CH3COO]-
    polarity: negative
    peaks: {101.0244: 10, 113.0244: 10, 161.0455: 10, 281.2486: 60, 477.3433: 100, 741.5886: 10}
    expect: MGDG O-16:0_18:1
