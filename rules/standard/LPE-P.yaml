format: 1
class: LPE-P
title: Lysoplasmenylethanolamine
shorthand: LPE
block: lysopep
formula: C5H14NO6P
chains: [alkenyl]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)OCCN"
basis:
  spectra: [kidney, iontrap]
  sources: [MetaboAnnotatoR lipid libraries]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: enol_M-H, required: true}
      - {any_of: [C5H11NO5P-, C2H7NO4P-, NL-C2H7NO], required: true}
    chain_fragments: {sn1: [remainder]}  # the class's ions show the vinyl ether
  - adducts: [M+H]
    class_fragments:
      - {at_least: 2, of: [enolpe_M+H-H3PO4, enolpe_M+H-HPO3, enolpe_M+H], penalty: 1.5}
      - {fragment: enolpe_M+H-H3PO4, min_fragment_percent: 50, weight: 0}
      - {fragment: NL-H2O, supporting: true}
    chain_fragments: {sn1: [remainder]}
examples:
  - precursor: 464.3146  # [M-H]-
    polarity: negative
    peaks: {140.0118: 20, 196.0380: 30, 267.2693: 60}
    expect: LPE P-18:0
  - precursor: 438.2979  # [M+H]+
    polarity: positive
    peaks: {266.2842: 60, 284.2948: 30, 364.2611: 20, 420.2873: 10}
    expect: LPE P-16:0
