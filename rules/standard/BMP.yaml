format: 1
class: BMP
title: Bis(monoacylglycero)phosphate
formula: C6H15O8P
chains: [acyl, acyl]
totals: [24-48:0-12]
rarity: 0.5
smiles: "C(O{sn1})C(O)COP(=O)(O)OCC(O)CO{sn2}"
basis:
  spectra: [kidney, brain, leiden]
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+NH4]
    needs: chains
    class_fragments:
      - {supporting: true, any_of: [NL-C3H12NO6P, self_M+H-H2O, self_M+H-2H2O]}
      - {use: hydrocarbons, occasional: true}
      - use: chain_debris
    chain_fragments:
      each:
        - {fragment: mg_M+H-H2O, required: true}
        - {compare: mg_M+H-H2O > NL-C3H12NO6P, required: true}  # the reverse of PG
    position_rules: [Unknown]
  - adducts: [M+H]
    rarity: 1
    needs: chains
    class_fragments: [{supporting: true, any_of: [NL-C3H9O6P, NL-H2O, NL-H4O2]}]
    chain_fragments:
      each:
        - {fragment: mg_M+H-H2O, required: true}
        - {compare: mg_M+H-H2O > NL-C3H9O6P + C7H11+, required: true}
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 1
    needs: chains
    chain_fragments:
      each: [{all_of: [lysopa_M+Na-H2O, any_of: [lysopa_M+Na, mg_M+H-H2O]]}]
    position_rules: [Unknown]
examples:
  - precursor: 838.5593  # [M+NH4]+
    polarity: positive
    peaks: {339.2894: 60, 385.2737: 60, 649.5190: 10}
    expect: BMP 18:1_22:6
  - precursor: 821.5327  # [M+H]+
    polarity: positive
    peaks: {339.2894: 50, 385.2737: 50, 649.5190: 10, 785.5116: 10, 803.5221: 10}
    expect: BMP 18:1_22:6
  - precursor: 843.5147  # [M+Na]+
    polarity: positive
    peaks: {339.2894: 50, 385.2737: 50, 441.2376: 50, 459.2482: 50, 487.2220: 50, 505.2326: 50}
    expect: BMP 18:1_22:6
