format: 1
sites:
  inositol:
    formula: C9H19O11P
    labels: [d6]
    ions: {C6H10O8P: 1, C6H12O9P: 1}
    losses: {C6H10O5: 1}
mixes:
  ours:
    members: [PI 16:0/16:0 (d6), PC 16:0(d31)/18:1]
