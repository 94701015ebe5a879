# Other words for a class's shorthand, accepted wherever a name is typed.
# Only words of the same meaning belong here: GlcCer says more than HexCer.
format: 1
synonyms:
  TG: [TAG]
  DG: [DAG]
  MG: [MAG]
  FA: [FFA]
  CE: [ChE, CholE, Chol Ester, cholesteryl ester, Cholesteryl Ester]
  CAR: [AcCa, ACar, AC]
  Cer: [CER, Ceramide]
  CerP: [C1P, Cer1P]
  Hex2Cer: [DiHexCer]
  Hex3Cer: [TriHexCer]
  HexCer: [Hex1Cer, HCER]
  SPB: [Sph, LCB]
  SPBP: [S1P, LCBP]
  BMP: [LBPA]
  PA: [GPA]
  PC: [GPCho]
  PE: [GPEtn]
  PG: [GPGro]
  PI: [GPIns]
  PS: [GPSer]
  PEth: [PEtOH]
  LPA: [LysoPA, Lyso-PA]
  LPC: [LysoPC, Lyso-PC]
  LPE: [LysoPE, Lyso-PE]
  LPG: [LysoPG, Lyso-PG]
  LPI: [LysoPI, Lyso-PI]
  LPS: [LysoPS, Lyso-PS]
  LSM: [LysoSM, Lyso-SM]
  PE-Cer: [EPC, CerPE]
  PI-Cer: [IPC]
  CDP-DG: [CDP-DAG, CDPDAG, CDPDG]
  LHexCer: [HexSph]
  NAT: [NATau]
  LysPG: [Lysyl-PG, LysylPG]
  Gb4: [GB4, Gb4Cer]
# Standards that catalogues call by a trivial name and a label.
labelled: {Cholesterol: "ST 27:1;O", cholesterol: "ST 27:1;O"}
# Here one chain is esterified to another though the name does not say so. The sum composition
# counts that ester as a double bond and an oxygen: FAHFA 18:1/18:0;O is FAHFA 36:2;O2.
estolides: [FAHFA]
# Here the first number is a ring system and no chain, as in SE 29:1/18:2.
cores: [SE]
