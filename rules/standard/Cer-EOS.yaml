format: 1
class: Cer-EOS
title: Omega-O-acylceramide of skin (EOS, EODS, EOP, EOH)
shorthand: Cer
chains:
  - {kind: base, allow: [18-20:1;O2 even, 18:0-1;O3], rare: [16-22:0-1;O2-3]}
  - {kind: acyl, allow: [28-34:0-1;O even], rare: [26-36:0-2;O]}
  - {kind: acyl, allow: [18:2], rare: [16-18:0-1 even]}
name_pattern: "{sn1}/{sn2}(FA {sn3})"
esters: 1
totals: [62-76:2-5;O3-4]
rarity: 1.5
basis:
  sources: [MS-DIAL 5 lipid characterisation]
ions:
  - adducts: [M+H, M+H-H2O]
    needs: chains
    class_fragments: [{supporting: true, any_of: [self_M+H-H2O, self_M+H-2H2O]}]
    chain_fragments:
      sn1: [use: base_cations]
      sn2: [remainder]
      sn3: [cbdiff-cer_M+H-H2O, cbdiff-cer_M+H-2H2O, cbdiff-cer_M+H-3H2O]
  - adducts: [M+HCOO, M+CH3COO, M-H]
    needs: either
    # The ester is nearly always linoleate, so its two ions name the sum.
    class_fragments: [{all_of: [C18H31O2-, self_M-H-C18H30O]}, {use: deprotonated, supporting: true}]
    chain_fragments:
      sn1: [sph_M-H-C2H7NO, remainder]
      sn2: [amide_M-H, nae_M-H-H2O]
      sn3: [{all_of: [fa_M-H, cbdiff-cer_M-H]}]
examples:
  - precursor: 1012.9631  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 264.2686: 100, 282.2791: 10, 696.7017: 60, 714.7123: 60, 732.7228: 60,
            976.9419: 10, 994.9525: 10}
    expect: Cer 18:1;O2/30:0;O(FA 18:2)
  - precursor: 1084.9853  # [M+HCOO]-
    polarity: negative
    peaks: {237.2224: 60, 279.2330: 60, 494.4943: 60, 520.5099: 60, 776.7501: 60, 1038.9798: 10}
    expect: Cer 18:1;O2/32:0;O(FA 18:2)
