# Ions that are no lipids of their own. docs/method.md says when each is taken as an artifact.
format: 1

# What breaks up in the ion source: into products with the parent's chains, or by a loss.
in_source:
  - {parents: [PC, PC-O, PC-P], products: [LPC, LPC-O]}
  - {parents: [PC], products: [DMPE, PA], polarity: negative}
  - {parents: [LPC, LPE, LPS, LPG, LPI], products: [LPA]}
  - parents: [PC, PC-O, PC-P, LPC, LPC-O, SM, SM-OH]
    losses: [C2H4O2, C3H6O2, CH3Cl]  # a methyl group leaves with the anion
    polarity: negative
  - {parents: [OxPC, OxPE], losses: [H2O, H2O2]}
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
  - {parents: [SE-27.2, SE-28.1, SE-28.2, SE-28.3, SE-29.1, SE-29.2], products: [ST]}
  - {parents: [ASG-27.1, ASG-28.1, ASG-29.1, ASG-29.2, SG], products: [ST]}
  - {parents: [NAPE, HBMP, CDP-DG, LysPG, DGGA, TG-EST], products: [DG]}
  - {parents: [MGDG-O, DGDG-O], products: [DG-O]}
  - {parents: [DGDG], products: [MGDG, DGMG]}
  - {parents: [MGDG], products: [MGMG]}
  - {parents: [SQDG], products: [SQMG]}
  - {parents: [DGTS], products: [LDGTS]}
  - {parents: [DGCC], products: [LDGCC]}
  - {parents: [MGMG, DGMG, HBMP], products: [MG]}
  - {parents: [NAPE], products: [LNAPE]}
  - {parents: [NAPS, CDP-DG], products: [PA]}
  - {parents: [LNAPS], products: [LPA]}
  - {parents: [LysPG], products: [PG]}
  - {parents: [PIP, PIP2, PIP3], losses: [HPO3]}
  - {parents: [BA-S, SMGDG-O], losses: [SO3]}
  - {parents: [GQ1], products: [GT1, GD1]}
  - {parents: [GT1], products: [GD1, GM1]}
  - {parents: [GD1], products: [GM1]}
  - {parents: [GD2], products: [GM2]}
  - {parents: [GD3], products: [GM3]}
  - {parents: [Gb4, SM3, GM1, GM2], products: [Hex2Cer, HexCer, Cer]}
  - {parents: [Gb4], products: [Hex3Cer]}
  - {parents: [AHexCer], products: [Cer, Cer-OH]}
  - {parents: [HexCer-EOS], products: [Cer-EOS]}
  - {parents: [LHexCer, LHex3Cer], products: [SPB]}
  - {parents: [Cer-EOS, HexCer-EOS, AHexCer, Gb4, LHexCer], losses: [H2O]}
  - parents: [Cer, Cer-OH, Cer-t, Cer-t-OH, HexCer, HexCer-OH, Hex2Cer, SPB, LPC, LPE, OxFA, OxTG]
    losses: [H2O]

# Adducts that any lipid may form, whether or not its class searches them.
stray_adducts:
  [M+H, M+NH4, M+Na, M+K, M+HCOO, M+CH3COO, M+Cl,
   "[M+C3H5O3]-", "[M+NO3]-", "[M+HSO4]-", "[M+H2PO4]-", "[M+CF3COO]-", "[M+HCO3]-",
   "[M+C16H31O2]-", "[M+C18H35O2]-",  # palmitate and stearate, which every solvent holds
   "[M+C2H8N]+", "[M+C6H16N]+", "[M+CH3CN+H]+", "[M+CH3CN+NH4]+", "[M+CH3CN+Na]+"]

# What salts add to any ion of a lipid.
clusters:
  sodium: M+Na-H
  potassium: M+K-H
  sodium formate: M+NaHCOO
  double sodium formate: M+2NaHCOO
  triple sodium formate: M+3NaHCOO
  sodium acetate: M+NaCH3COO
  double sodium acetate: M+2NaCH3COO
  triple sodium acetate: M+3NaCH3COO
  sodium formate and acetate: M+NaHCOO+NaCH3COO
  potassium formate: M+KHCOO
  potassium acetate: M+KCH3COO
  ammonium formate: M+NH4HCOO
  ammonium acetate: M+NH4CH3COO
  sodium chloride: M+NaCl
  sodium nitrate: M+NaNO3

dimers: true

# From plastics, tubing and detergents.
contaminants:
  dibutyl phthalate: C16H22O4
  dioctyl phthalate: C24H38O4
  dinonyl phthalate: C26H42O4
  didecyl phthalate: C28H46O4
  dioctyl adipate: C22H42O4
  dioctyl sebacate: C26H50O4
  oleamide: C18H35NO
  erucamide: C22H43NO
  Irganox 1010: C73H108O12
  Irganox 1076: C35H62O3
  Irgafos 168: C42H63O3P
  Irgafos 168 oxide: C42H63O4P
  cyclic hexasiloxane: C12H36O6Si6
  cyclic heptasiloxane: C14H42O7Si7
  cyclic octasiloxane: C16H48O8Si8
  cyclic nonasiloxane: C18H54O9Si9
  cyclic decasiloxane: C20H60O10Si10
  dodecyl sulfate: C12H26O4S
  dodecylbenzenesulfonate: C18H30O3S
contaminant_adducts: [M+H, M+NH4, M+Na, M-H]
