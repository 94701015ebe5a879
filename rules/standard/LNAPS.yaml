format: 1
class: LNAPS
title: N-acyl-lysophosphatidylserine
formula: C6H14NO8P
chains: [usual, {kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [14-22:0 even, 17:0, 18:3, 20:1, 20:4, 22:6]}]
name_pattern: "{sn1}/N-{sn2}"
totals: [30-42:0-8]
rarity: 2
smiles: "C(O{sn1})C(O)COP(=O)(O)OCC(N{sn2})C(=O)O"
basis:
  spectra: [brain]
  sources: [by analogy with LPS in LipidCreator fragment table]
ions:
  # An isomer of PS. Serine leaves with its chain, so the whole lysophosphatidic acid is left.
  - adducts: [M-H]
    needs: both
    class_fragments:
      - {fragment: C3H6O5P-, required: true}
      - {fragment: NL-C3H5NO2, excluding: true}
    chain_fragments:
      sn1:
        - {fragment: lysopa_M-H, required: true, min_fragment_percent: 20, weight: 1.5}
        - {compare: lysopa_M-H > lysopa_M-H-H2O + fa_M-H, required: true}
        - {supporting: true, any_of: [lysopa_M-H-H2O, fa_M-H]}
      sn2: [remainder]
examples:
  - precursor: 762.5291  # [M-H]-
    polarity: negative
    peaks: {152.9958: 60, 283.2643: 10, 419.2568: 10, 437.2674: 100}
    expect: LNAPS 18:0/N-16:0
