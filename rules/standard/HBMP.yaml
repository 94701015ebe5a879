format: 1
class: HBMP
title: Hemibis(monoacylglycero)phosphate, or acyl-PG
formula: C6H15O8P
chains: [usual, usual, usual]
totals: [44-62:0-13]
rarity: 2
smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)CO{sn3}"
basis:
  sources: [LSG class definitions]
ions:
  - adducts: [M-H]
    needs: both
    class_fragments: [C3H6O5P-]
    chain_fragments:
      each: [{fragment: fa_M-H, required: true, min_fragment_percent: 10}, {supporting: true, any_of: [NL-fa, NL-fa_M+H2O, lysopa_M-H-H2O]}]
    position_rules: [Unknown]
  - adducts: [M+NH4]
    needs: chains
    chain_fragments:
      sn1: [mg_M+H-H2O, remainder]
      sn2: [mg_M+H-H2O, remainder]
      sn3: [{all_of: [cbdiff-dg_M+H-H2O, mg_M+H-H2O], min_fragment_percent: 5}]
    position_rules: [Unknown]
examples:
  - precursor: 1009.7478  # [M-H]-
    polarity: negative
    peaks: {152.9958: 60, 255.2330: 60, 279.2330: 60, 281.2486: 60, 391.2255: 10, 415.2255: 10,
            417.2411: 10, 727.4919: 10, 729.5076: 10, 745.5025: 10, 747.5182: 10, 753.5076: 10,
            771.5182: 10}
    expect: HBMP 16:0_18:1_18:2
