# Labelled internal standards, which are searched with the rules of their classes.
# A label after a space is on no chain: `sites` says where it is, and which fragments it shifts.
format: 1

sites:
  glycerol:
    formula: C3H5O3
    labels: [d5, 13C3]
    ions: {C3H6O5P: 1, C3H8O6P: 1, C3H8O5P: 1, C5H11NO5P: 1, C5H13NO6P: 1, C7H15NO5P: 1,
           C8H21NO6P: 1, C8H19NO5P: 1, C6H12O7P: 1, C6H14O8P: 1, C9H14O9P: 1, C9H16O10P: 1,
           C5H10O5P: 1, C9H17O8: 1, C9H16NaO7: 1, C15H25O12: 1, C15H23O11: 1, C10H22NO5: 1}
  # Of choline, carnitine and the betaines. Anions have lost one methyl of the three.
  three N-methyls:
    formula: C3H9N
    labels: [d9, 13C3]
    ions: {C5H15NO4P: 1, C5H14NO: 1, C5H12N: 1, C3H10N: 1, C7H14NO2: 1, C8H21NO6P: 1,
           C8H19NO5P: 1, C10H22NO5: 1, C4H11NO4P: 0.667, C7H15NO5P: 0.667}
    losses: {C3H9N: 1, CH3: 0.333}
  one N-methyl:
    formula: C3H9N
    labels: [d3]
    ions: {C5H15NO4P: 1, C5H14NO: 1, C5H12N: 1, C3H10N: 1, C7H14NO2: 1, C4H11NO4P: 1, C7H15NO5P: 1}
    losses: {C3H9N: 1}
  # The two carbons of ethanolamine or choline.
  ethylene:
    formula: C2H4N
    labels: [d4, 13C2]
    ions: {C2H7NO4P: 1, C2H8NNaO4P: 1, C5H11NO5P: 1, C5H13NO6P: 1, C2H8NO: 1, C5H15NO4P: 1,
           C5H14NO: 1, C5H12N: 1, C4H11NO4P: 1, C7H15NO5P: 1, C2H6O4P: 1, C2H5NaO4P: 1,
           C2H5KO4P: 1, C2H8KNO4P: 1}
    losses: {C2H7NO: 1}
  serine:
    formula: C6H14NO8P
    labels: [d3]
    ions: {C3H8NNaO6P: 1}
    losses: {C3H5NO2: 1}
  hexose:
    formula: C6H10O5
    labels: [13C6]
    ions: {C6H11O6: 1, C6H9O5: 1, C6H12NaO6: 1, C6H9O8S: 1}
    losses: {C6H10O5: 1}
  sterol:
    formula: C27H44
    labels: [d5, d6, d7]
    ions: {C27H45: 1}

mixes:
  SPLASH:
    also: [SPLASH LIPIDOMIX]
    members:
      - PC 15:0/18:1(d7)
      - PE 15:0/18:1(d7)
      - PS 15:0/18:1(d7)
      - PG 15:0/18:1(d7)
      - PI 15:0/18:1(d7)
      - PA 15:0/18:1(d7)
      - LPC 18:1(d7)
      - LPE 18:1(d7)
      - CE 18:1(d7)
      - MG 18:1(d7)
      - DG 15:0/18:1(d7)
      - TG 15:0/18:1(d7)/15:0
      - SM 18:1;O2/18:1(d9)
      - ST 27:1;O (d7)
  EquiSPLASH:
    also: [EquiSPLASH LIPIDOMIX]
    members:
      - PC 15:0/18:1(d7)
      - PE 15:0/18:1(d7)
      - PS 15:0/18:1(d7)
      - PG 15:0/18:1(d7)
      - PI 15:0/18:1(d7)
      - LPC 18:1(d7)
      - LPE 18:1(d7)
      - CE 18:1(d7)
      - MG 18:1(d7)
      - DG 15:0/18:1(d7)
      - TG 15:0/18:1(d7)/15:0
      - SM 18:1;O2/18:1(d9)
      - Cer 18:1;O2(d7)/15:0
  UltimateSPLASH:
    also: [UltimateSPLASH ONE]
    members:
      - PC 17:0/14:1 (d5)
      - PC 17:0/16:1 (d5)
      - PC 17:0/18:1 (d5)
      - PC 17:0/20:3 (d5)
      - PC 17:0/22:4 (d5)
      - PE 17:0/14:1 (d5)
      - PE 17:0/16:1 (d5)
      - PE 17:0/18:1 (d5)
      - PE 17:0/20:3 (d5)
      - PE 17:0/22:4 (d5)
      - PG 17:0/14:1 (d5)
      - PG 17:0/16:1 (d5)
      - PG 17:0/18:1 (d5)
      - PG 17:0/20:3 (d5)
      - PG 17:0/22:4 (d5)
      - PS 17:0/14:1 (d5)
      - PS 17:0/16:1 (d5)
      - PS 17:0/18:1 (d5)
      - PS 17:0/20:3 (d5)
      - PS 17:0/22:4 (d5)
      - PI 17:0/14:1 (d5)
      - PI 17:0/16:1 (d5)
      - PI 17:0/18:1 (d5)
      - PI 17:0/20:3 (d5)
      - PI 17:0/22:4 (d5)
      - DG 17:0/14:1 (d5)
      - DG 17:0/16:1 (d5)
      - DG 17:0/18:1 (d5)
      - DG 17:0/20:3 (d5)
      - DG 17:0/22:4 (d5)
      - LPC 15:0 (d5)
      - LPC 17:0 (d5)
      - LPC 19:0 (d5)
      - LPE 15:0 (d5)
      - LPE 17:0 (d5)
      - LPE 19:0 (d5)
      - LPG 15:0 (d5)
      - LPG 17:0 (d5)
      - LPG 19:0 (d5)
      - LPI 15:0 (d5)
      - LPI 17:0 (d5)
      - LPI 19:0 (d5)
      - LPS 15:0 (d5)
      - LPS 17:0 (d5)
      - LPS 19:0 (d5)
      - TG 14:0/13:0/14:0 (d5)
      - TG 14:0/15:1/14:0 (d5)
      - TG 14:0/17:1/14:0 (d5)
      - TG 16:0/15:1/16:0 (d5)
      - TG 16:0/17:1/16:0 (d5)
      - TG 16:0/19:2/16:0 (d5)
      - TG 18:1/17:1/18:1 (d5)
      - TG 18:1/19:2/18:1 (d5)
      - TG 18:1/21:2/18:1 (d5)
      - CE 14:1 (d7)
      - CE 16:1 (d7)
      - CE 18:1 (d7)
      - CE 20:3 (d7)
      - CE 22:4 (d7)
      - Cer 18:1;O2(d7)/16:1
      - Cer 18:1;O2(d7)/18:1
      - Cer 18:1;O2(d7)/20:1
      - Cer 18:1;O2(d7)/22:1
      - Cer 18:1;O2(d7)/24:1
      - SM 18:1;O2/16:1 (d9)
      - SM 18:1;O2/18:1 (d9)
      - SM 18:1;O2/20:1 (d9)
      - SM 18:1;O2/22:1 (d9)
      - SM 18:1;O2/24:1 (d9)
  # No product: single standards that are in wide use.
  common:
    members:
      # Glycerol-d5
      - TG 14:0/16:1/14:0 (d5)
      - TG 15:0/18:1/15:0 (d5)
      - TG 16:0/16:0/16:0 (d5)
      - TG 16:0/18:0/16:0 (d5)
      - TG 17:0/17:0/17:0 (d5)
      - TG 17:0/17:1/17:0 (d5)
      - TG 18:0/18:0/18:0 (d5)
      - TG 19:0/12:0/19:0 (d5)
      - TG 20:0/20:1/20:0 (d5)
      - TG 20:2/18:3/20:2 (d5)
      - TG 20:4/18:2/20:4 (d5)
      - TG 20:5/22:6/20:5 (d5)
      - DG 14:0/14:0 (d5)
      - DG 15:0/15:0 (d5)
      - DG 16:0/16:0 (d5)
      - DG 17:0/17:0 (d5)
      - DG 19:0/19:0 (d5)
      - MG 20:4 (d5)
      # Palmitate-d31
      - PC 16:0(d31)/18:1
      - PE 16:0(d31)/18:1
      - PG 16:0(d31)/18:1
      - PS 16:0(d31)/18:1
      - PI 16:0(d31)/18:1
      - PA 16:0(d31)/18:1
      - LPC 16:0(d31)
      - SM 18:1;O2/16:0(d31)
      - Cer 18:1;O2/16:0(d31)
      # Oleate-d9
      - PC P-18:0/18:1(d9)
      - PE P-18:0/18:1(d9)
      # Choline-d9
      - PC 16:0/16:0 (d9)
      # Sphingoid bases
      - Cer 18:1;O2(d7)/16:0
      - Cer 18:1;O2(d7)/18:0
      - Cer 18:1;O2(d7)/24:0
      - Cer 18:0;O2(d7)/13:0
      - HexCer 18:1;O2(d7)/15:0
      - Hex2Cer 18:1;O2(d7)/15:0
      - SPB 18:1;O2(d7)
      - SPB 18:0;O2(d7)
      - SPBP 18:1;O2(d7)
      # Fatty acids and carnitines
      - FA 16:0(d31)
      - FA 18:0(d35)
      - FA 18:1(d9)
      - FA 20:4(d8)
      - FA 20:4(d11)
      - CAR 16:0 (d3)
      - CAR 18:0 (d3)
