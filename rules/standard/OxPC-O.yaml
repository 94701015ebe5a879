format: 1
class: OxPC-O
title: Oxidised ether phosphatidylcholine
shorthand: PC
formula: C8H20NO6P
chains: [alkyl, oxidised]
totals: [20-30:1-4;O1-3, 32-44:1-9;O1-4]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [oxidised]
ions:
  - use: ether_pc_anion
    needs: both
    position_rules: [Unknown]
  # An isomer of a diacyl PC, so the ether chain must show itself.
  - adducts: [M+H]
    needs: both
    class_fragments: [use: choline_cation, {any_of: [NL-H2O, NL-H2O2], required: true}]
    chain_fragments:
      sn1: [{any_of: [lysopco_M+H, lysopco_M+H-H2O], weight: 0.5}]
      sn2: [remainder]
    position_rules: [Unknown]
examples:
  - precursor: 842.5917  # [M+CH3COO]-
    polarity: negative
    peaks: {168.0431: 10, 301.2173: 10, 319.2279: 60, 448.3197: 30, 466.3303: 60, 768.5549: 100}
    expect: PC O-16:0_20:4;O
  - precursor: 784.5851  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 124.9998: 10, 184.0733: 100, 464.3499: 50, 482.3605: 50, 750.5796: 50,
            766.5745: 50}
    expect: PC O-16:0_20:4;O
