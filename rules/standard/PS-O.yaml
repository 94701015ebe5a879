format: 1
class: PS-O
title: Ether phosphatidylserine
shorthand: PS
formula: C6H14NO8P
chains: [alkyl, acyl]
totals: [28-35:0-5, 34:6, 36-56:0-10]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(N)C(=O)O"
basis:
  spectra: [kidney]
  sources: [MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    needs: both
    class_fragments: [use: serine_anion]
    chain_fragments:
      sn1: [lysopao_M-H-H2O, lysopao_M-H]
      sn2: [fa_M-H, remainder]
    position_rules: [Unknown]
examples:
  - precursor: 792.5185  # [M-H]-
    polarity: negative
    peaks: {152.9958: 10, 327.2330: 60, 377.2462: 60, 395.2568: 30, 705.4865: 100}
    expect: PS O-16:0_22:6
