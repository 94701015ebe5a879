format: 1
class: PC
title: Phosphatidylcholine
formula: C8H20NO6P
chains: [acyl, acyl]
totals: [12-23:0-1, 24-48:0-12, 50-60:1-12 even]
standards: [15:0/18:1(d7)]
smiles: "C(O{sn1})C(O{sn2})COP(=O)([O-])OCC[N+](C)(C)C"
basis:
  spectra: [tissue, kidney, standards, iontrap, hcd]
  sources: [LipidMS 3.0.5 manual, MetaboAnnotatoR lipid libraries]
ions:
  - use: pc_anion
  # Formed in the source, and the very ion that DMPE gives.
  - use: pc_anion
    adducts: [M-CH3]
    rarity: 0.4
    class_fragments: [C4H11NO4P-, C7H15NO5P-]
    requires_adduct: [M+HCOO, M+CH3COO, M+Cl]
  - adducts: [M+H]
    class_fragments: [use: choline_cation, use: no_ethanolamine]
    chain_fragments:
      each: [{any_of: [lysopc_M+H, lysopc_M+H-H2O], weight: 0.5}, remainder]
    position_rules: [Unknown]
  - adducts: [M+Na]
    rarity: 0.5
    class_fragments: [use: choline_sodium]
    chain_fragments:
      each: [{any_of: [NL-fa_M-C3H9N, NL-fa], weight: 0.5}, remainder]
    position_rules: [Unknown]
  - use: choline_potassium
examples:
  - precursor: 818.5917  # [M+CH3COO]-
    polarity: negative
    peaks: {168.0431: 10, 255.2330: 30, 281.2486: 60, 462.2990: 5, 480.3096: 10, 488.3146: 1,
            506.3252: 2, 744.5549: 100}
    expect: PC 16:0/18:1
  - precursor: 760.5851  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100}
    expect: PC 34:1
  - precursor: 753.6134  # [M+H]+
    polarity: positive
    peaks: {86.0964: 10, 184.0733: 100, 464.3136: 2, 482.3241: 5, 511.3888: 2, 529.3994: 5}
    expect: PC 15:0_18:1(d7)
