format: 1
class: NGcGM3
title: N-glycolyl ganglioside GM3
formula: C23H37NO19
chains: [base, amide]
rarity: 1
totals: [30-46:0-3;O2]
smiles: "C({sn1})(N{sn2})COC1OC(CO)C(OC2OC(CO)C(O)C(OC4(C(=O)O)CC(O)C(NC(CO)=O)C(C(O)C(O)CO)O4)C2O)C(O)C1O"
basis:
  spectra: [kidney]
ions:
  - adducts: [M-H]
    class_fragments:
      - {fragment: C11H16NO9-, weight: 1.5, penalty: 2}
      - {fragment: NL-C11H17NO9, min_fragment_percent: 2, occasional: true}
  - use: sialic_cation
    adducts: [M+H, M+NH4]
    class_fragments: [C11H18NO9+, C11H16NO8+, {supporting: true, any_of: [cer_M+H-H2O, cer_M+H-2H2O]}]
examples:
  - precursor: 1167.7008  # [M-H]-
    polarity: negative
    peaks: {306.0831: 100}
    expect: NGcGM3 34:1;O2
  - precursor: 1169.7153  # [M+H]+
    polarity: positive
    peaks: {252.2686: 10, 256.2635: 10, 264.2686: 100, 282.2791: 10, 290.0870: 50, 308.0976: 50,
            502.4982: 10, 520.5088: 10}
    expect: NGcGM3 18:1;O2/16:0
  - precursor: 1186.7419  # [M+NH4]+
    polarity: positive
    peaks: {252.2686: 10, 256.2635: 10, 264.2686: 100, 282.2791: 10, 290.0870: 50, 308.0976: 50,
            502.4982: 10, 520.5088: 10}
    expect: NGcGM3 18:1;O2/16:0
