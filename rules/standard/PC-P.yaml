format: 1
class: PC-P
title: Plasmenylcholine
shorthand: PC
formula: C8H20NO6P
chains: [alkenyl, acyl]
totals: [28-35:0-4, 34:5, 36-47:0-5, 36-46:6-9 even, 39-45:6, 48-56:0-9 even]
rarity: 0.5
smiles: "C(O{sn1})C(O{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  sources: [LipidCreator fragment table, LipidMS 3.0.5 manual]
ions:
  - use: ether_pc_anion
    needs: both
    chain_fragments:
      sn1:
        - {fragment: enol_M-H, required: true}  # only a vinyl ether gives it
        - {supporting: true, any_of: [lysopcp_M-CH3, lysopcp_M-CH3-H2O]}
      sn2: [use: carboxylate]
    position_rules: []
examples:
  - precursor: 824.5811  # [M+CH3COO]-
    polarity: negative
    peaks: {168.0431: 10, 239.2380: 60, 259.2431: 10, 303.2330: 60, 446.3041: 5, 464.3146: 10,
            750.5443: 100}
    expect: PC P-16:0/20:4
