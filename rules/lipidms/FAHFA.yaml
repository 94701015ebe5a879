format: 1
class: FAHFA
title: Fatty acid ester of a hydroxy fatty acid
formula: H2O
chains: [hydroxy, acyl]
esters: 1
name_order: [sn2, sn1]
ions:
  - adducts: [M-H]
    chain_fragments:
      sn1: [hfa_M-H]
      sn2: [fa_M-H]
    position_rules:
      - {compare: hfa_sn1/fa_sn2, rate: 3/1, required: true}
