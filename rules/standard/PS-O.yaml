format: 1
class: PS-O
title: Ether phosphatidylserine
shorthand: PS
formula: C6H14NO8P
chains: [alkyl, acyl]
totals: [28-35:0-5, 34:6, 36-46:0-6, 36-46:7-10 even]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(N)C(=O)O"
basis:
  spectra: [kidney]
  sources: [MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    needs: both
    class_fragments:
      - {fragment: NL-C3H5NO2, weight: 1.5, penalty: 2}
      - {fragment: C3H6O5P-, min_fragment_percent: 10}
      - use: phosphate
    chain_fragments:
      sn1: [lysopao_M-H-H2O, lysopao_M-H]
      sn2: [fa_M-H, remainder]
    position_rules: [Unknown]
  - adducts: [M+H]
    rarity: 0.5
    class_fragments: [{fragment: NL-C3H8NO6P, required: true, min_fragment_percent: 5}]
    chain_fragments: {sn1: [remainder], sn2: [use: acyl_cations]}
    position_rules: [Unknown]
examples:
  - precursor: 792.5185  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 327.2330: 60, 377.2462: 60, 395.2568: 30, 705.4865: 100}
    expect: PS O-16:0_22:6
  - precursor: 794.5330  # [M+H]+
    polarity: positive
    peaks: {311.2369: 10, 385.2737: 50, 609.5241: 50}
    expect: PS O-16:0_22:6
