format: 1
class: DGDG
title: Digalactosyldiacylglycerol
formula: C15H28O13
chains: [acyl, acyl]
totals: [24-60:0-12]
rarity: 1.5
smiles: "C(O{sn1})C(O{sn2})COC1OC(COC2OC(CO)C(O)C(O)C2O)C(O)C(O)C1O"
basis:
  sources: [LipidCreator fragment table]
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: chains
    class_fragments: [{supporting: true, any_of: [self_M-H, C15H25O12-, C15H23O11-]}]
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    class_fragments: [{fragment: dg_M+H-H2O, min_fragment_percent: 5}, {fragment: dg_M+H, min_fragment_percent: 5}]
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
examples:
  - precursor: 932.6305  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 261.2213: 10, 313.2737: 60, 335.2581: 60, 573.4877: 60, 591.4983: 30}
    expect: DGDG 16:0_18:3
