format: 1
class: SMGDG-O
title: Seminolipid
shorthand: SMGDG
formula: C9H18O11S
chains:
  - {kind: alkyl, allow: [16-18:0-1 even], rare: [14-22:0-2 even]}
  - {kind: acyl, allow: [14-18:0 even, 18:1], rare: [14-22:0-1]}
totals: [28-40:0-3]
rarity: 1
smiles: "C(O{sn1})C(O{sn2})COC1OC(CO)C(O)C(OS(=O)(=O)O)C1O"
basis:
  spectra: [brain]
  sources: [by analogy with sulfatide in LipidCreator fragment table]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: HO4S-, required: true, weight: 1.5}
      - {fragment: C6H9O8S-, supporting: true}
    chain_fragments:
      sn1: [remainder]
      sn2: [NL-fa]
    position_rules: [Unknown]
examples:
  - precursor: 795.5298  # [M-H]-
    polarity: negative
    peaks: {96.9601: 100, 241.0024: 10, 539.2895: 60}
    expect: SMGDG O-16:0_16:0
