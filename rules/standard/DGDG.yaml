format: 1
class: DGDG
title: Digalactosyldiacylglycerol
formula: C15H28O13
chains: [acyl, acyl]
totals: [24-48:0-12]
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
    needs: either
    class_fragments:
      - {any_of: [dg_M+H-H2O, dg_M+H], min_fragment_percent: 5, penalty: 2}
      - {use: hydrocarbons, occasional: true}
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
  - adducts: [M+Na]
    needs: chains
    class_fragments: [{supporting: true, weight: 0.5, any_of: [C15H26NaO12+, NL-C6H10O5]}]
    chain_fragments:
      each: [{fragment: NL-fa, min_fragment_percent: 5}, {fragment: mg_M+H-H2O, supporting: true, weight: 0.5}]
    position_rules: [Unknown]
  - adducts: [M-H, M+Cl]
    rarity: 0.5
    needs: both
    class_fragments: [C15H27O13-, C15H25O12-, C15H23O11-]
    chain_fragments:
      each: [use: carboxylate]
    position_rules: [Unknown]
examples:
  - precursor: 932.6305  # [M+NH4]+
    polarity: positive
    peaks: {239.2369: 10, 261.2213: 10, 313.2737: 60, 335.2581: 60, 573.4877: 60, 591.4983: 30}
    expect: DGDG 16:0_18:3
  - precursor: 937.5859  # [M+Na]+
    polarity: positive
    peaks: {313.2737: 10, 335.2581: 10, 421.1316: 10, 659.3613: 50, 681.3457: 50, 775.5331: 10}
    expect: DGDG 16:0_18:3
  - precursor: 913.5894  # [M-H]-
    polarity: negative
    peaks: {255.2330: 50, 277.2173: 50, 379.1246: 50, 397.1351: 50, 415.1457: 50}
    expect: DGDG 16:0_18:3
  - precursor: 949.5661  # [M+Cl]-
    polarity: negative
    peaks: {255.2330: 50, 277.2173: 50, 379.1246: 50, 397.1351: 50, 415.1457: 50}
    expect: DGDG 16:0_18:3
