format: 1
class: AHexCer
title: Acylhexosylceramide; the last chain is on the hexose
formula: C6H10O5
chains:
  - {kind: base, allow: [18:1;O2], rare: [16-20:0-2;O2 even]}
  - {kind: acyl, allow: [16-24:0;O0-1 even, 24:1;O0-1], rare: [16-26:0-1;O0-1]}
  - {kind: acyl, allow: [16-18:0-1 even, 18:2], rare: [14-24:0-1 even, 20:4]}
name_pattern: "{sn1}/{sn2}/{sn3}"
totals: [48-68:0-4;O2-3]
rarity: 1.5
smiles: "C({sn1})(N{sn2})COC1OC(CO{sn3})C(O)C(O)C1O"
blocks:
  acylhexose: {formula: C6H10O5, chains: [acyl]}
basis:
  spectra: [brain]
  sources: [LSG class definitions]
ions:
  - adducts: [M+HCOO, M+CH3COO]
    needs: either
    class_fragments:
      - {all_of: [self_M-H, C6H9O5-]}
    chain_fragments:
      sn1: [remainder, {fragment: sph_M-H-C2H7NO, supporting: true, occasional: true}]
      sn2: [fa_M-H, nae_M-H-H2O]
      sn3:
        - {required: true, any_of: [cbdiff-hexcer_M-H, cbdiff-hexcer_M-H-H2O]}
        - {supporting: true, any_of: [fa_M-H, cbdiff-cer_M-H, cbdiff-cer_M-H-H2O]}
  - adducts: [M+H]
    needs: chains
    class_fragments: [{fragment: self_M+H-H2O, supporting: true}]
    chain_fragments:
      sn1: [use: base_cations]
      sn2: [remainder]
      sn3: [{at_least: 2, of: [cbdiff-cer_M+H-H2O, cbdiff-cer_M+H-2H2O, acylhexose_M+H]}]
examples:
  - precursor: 1124.9286  # [M+CH3COO]-
    polarity: negative
    peaks: {161.0455: 60, 237.2224: 60, 255.2330: 10, 383.3531: 60, 408.3847: 60, 646.6144: 10,
            664.6249: 10, 808.6672: 60, 826.6778: 60, 1064.9074: 60}
    expect: AHexCer 18:1;O2/24:0;O/16:0
  - precursor: 1050.9271  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 401.2898: 60, 614.6234: 60, 632.6340: 60,
            1032.9165: 10}
    expect: AHexCer 18:1;O2/24:0/16:0
