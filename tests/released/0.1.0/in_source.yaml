# What breaks up in the ion source. A feature is flagged in_source if it coelutes with a named
# parent and is either one of the products, with the parent's chains, or the parent less a loss.
format: 1
in_source:
  - {parents: [PC, PC-O, PC-P], products: [LPC, LPC-O]}
  - {parents: [PC], products: [DMPE, PA]}
  - {parents: [PE, PE-O, PE-P], products: [LPE, LPE-O, LPE-P]}
  - {parents: [PS], products: [PA, LPA, LPS]}
  - {parents: [PI], products: [LPI, LPA]}
  - {parents: [PG], products: [LPG, LPA]}
  - {parents: [PA], products: [LPA]}
  - {parents: [TG, PE, PG, PI, PS, PA, MGDG, DGDG], products: [DG]}
  - {parents: [DG, BMP, LPE], products: [MG]}
  - {parents: [PC, PC-O, PE, PE-O, PE-P, PG, PI, PS, PA, LPC, LPE, FAHFA], products: [FA]}
  - {parents: [HexCer, Hex2Cer, Hex3Cer, SHexCer, CerP], products: [Cer]}
  - {parents: [Hex2Cer, Hex3Cer, SHexCer, GM3], products: [HexCer]}
  - {parents: [Hex3Cer, GM3], products: [Hex2Cer]}
  - {parents: [CE], products: [ST]}
  - {parents: [SM], products: [CerP]}
  - parents: [Cer, Cer-OH, Cer-t, Cer-t-OH, HexCer, HexCer-OH, Hex2Cer, SPB, LPC, LPE, OxFA, OxTG]
    losses: [H2O]

# A feature at one of these ions of a stronger, coeluting lipid is flagged other_adduct, unless that
# ion was searched. The last three are lactate, nitrate and potassium.
stray_adducts: [M+HCOO, M+CH3COO, M+NH4, "[M+C3H5O3]-", "[M+NO3]-", M+K]
