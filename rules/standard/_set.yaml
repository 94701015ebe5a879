format: 1
title: The standard rule set

chains:
  acyl:
    allow: [12-24:0 even, 14-24:1 even, 18-22:2-4 even, 20-22:5 even, 22:6]
    rare: [6-34:0, 10-34:1, 14-28:2, 30-34:2 even, 16-22:3-4 even, 18:5, 21:5, 24-38:3-6 even]
  alkyl:
    allow: [16-24:0-2 even]
    rare: [12-26:0-2, 16-24:3 even]
  alkenyl:
    allow: [16-20:0-1 even]
    rare: [14-24:0-2, 18-20:3 even]
  # Triacylglycerols also carry the short chains of milk fat.
  storage:
    kind: acyl
    allow: [12-24:0 even, 14-24:1 even, 18-22:2-4 even, 20-22:5 even, 22:6]
    rare: [2:0, 4-32:0, 10-32:1, 14-26:2, 16-22:3-4 even, 18:5, 21:5, 24-28:3-6 even]
  # For classes whose many chains would otherwise fit almost any spectrum.
  usual:
    kind: acyl
    allow: [14-18:0-1 even, 18-20:2-3 even, 20:4, 22:6]
    rare: [12-24:0-1, 16-22:2-4 even, 20-22:5 even]
  oxidised:
    kind: acyl
    allow: [18:1-3;O1-2, 20:3-5;O1-2, 22:4-6;O1-2]
    # The short ones are what is left of a chain that broke: aldehydes and dicarboxylic acids.
    rare: [16-18:0-1;O1-3 even, 18:2-4;O1-4, 20-22:2-5;O1-4 even, 22:6;O3-4,
           4-5:1;O1-2, 7-9:1;O1-2, 7-8:2-3;O2-3, 12:2-3;O2-3]
  # The N-acyl chains of sphingolipids.
  amide:
    kind: acyl
    allow: [14-26:0 even, 23:0, 18-26:1 even, 24:2]
    rare: [2-12:0 even, 12-36:0-1, 18-36:2 even, 23-25:2, 20-26:3-4 even, 28-34:4-6 even]
  hydroxy_amide:
    kind: acyl
    allow: [16-26:0;O even, 23:0;O, 22-26:1;O even]
    rare: [12-36:0-1;O, 18-28:2;O even]
  base:
    allow: [18:0-2;O2]
    # Odd ones are mostly branched: iso-17:1 of worms, 9-methyl 19:2 and 19:3 of fungi and algae.
    rare: [14-22:0-2;O2, 18-19:3;O2, 24-26:0-1;O2 even]
  trihydroxy_base:
    kind: base
    allow: [18:0-1;O3]
    rare: [16-22:0-1;O3, 18-19:2;O3, 24-26:0;O3 even]
  any_base:
    kind: base
    allow: [18:0-2;O2]
    rare: [14-22:0-2;O2, 18-19:3;O2, 16-20:0-1;O3, 18:2;O3]

blocks:
  amide: {formula: H3N, chains: [acyl]}
  enol: {formula: H2O, chains: [alkenyl]}  # the aldehyde that a vinyl ether releases
  enolpe: {formula: C2H8NO4P, chains: [alkenyl]}
  diacyl: {formula: C3H6O4, chains: [acyl]}  # a diacylglycerol, with its two chains as one
  lysosulfatide: {formula: C6H10O8S, chains: [base]}
  lysopao: {formula: C3H9O6P, chains: [alkyl]}
  lysopio: {formula: C9H19O11P, chains: [alkyl]}
  lysopcp: {formula: C8H20NO6P, chains: [alkenyl]}

parts:
  # ---- Chains ----
  carboxylate:
    - {fragment: fa_M-H, required: true}
    - {fragment: fa_M-H-CO2, supporting: true, weight: 0.7, when: {double_bonds: 4+, oxygens: 0}}
    - {fragment: fa_M-H-H2O, supporting: true, when: {oxygens: 1+}}
    - {fragment: fa_M-H-2H2O, supporting: true, weight: 0.7, when: {oxygens: 2+}}
    - {fragment: fa_M-H-H2O-CO2, supporting: true, weight: 0.7, when: {oxygens: 1+, double_bonds: 3+}}
  acyl_cations:
    - mg_M+H-H2O
    - {fragment: fa_M+H-H2O, supporting: true, weight: 0.5}
  phosphate:
    - {fragment: O3P-, supporting: true, weight: 0.3}
    - {fragment: H2O4P-, supporting: true, weight: 0.3}
  glycerophosphate:
    - {fragment: C3H6O5P-, supporting: true}
    - use: phosphate
  hydrocarbons:
    supporting: true
    weight: 0.3
    any_of: [C5H11+, C6H9+, C6H13+, C7H11+, C8H13+]
  # What else is left of chains at high energy.
  chain_debris:
    supporting: true
    occasional: true
    weight: 0.3
    any_of: [C4H9+, C5H7+, C5H9+, C6H7+, C6H11+, C7H9+, C7H13+, C9H13+, C9H15+, C10H15+]
  polyene_debris:
    supporting: true
    occasional: true
    weight: 0.3
    when: {double_bonds: 3+}
    any_of: [C7H7+, C8H9+, C8H11+, C9H9+, C9H11+, C10H11+, C10H13+]
  # Hydrocarbon ions tower over all else. Over 100% they are a neighbour's, in all-ion data.
  shattered: {all_of: [C6H9+ + C7H11+ >= 100%, C7H11+ <= 100%]}
  # Steroids have the formulas and the water losses of unsaturated acids, but also these ions.
  no_steroid:
    excluding: true
    any_of:
      - C6H9O+ + C7H9O+ > C6H9+ + C7H11+
      - C11H13+ + C12H15+ + C11H11O+ + C10H13O+ > C5H7+ + C6H9+ + C7H11+ + precursor + NL-H2O
  # An adduct falls apart to the deprotonated molecule.
  deprotonated: {fragment: self_M-H, when: {adducts: [M+HCOO, M+CH3COO, M+Cl]}}

  # ---- Choline ----
  choline_anion:
    - {fragment: self_M-CH3, weight: 1.5}
    - {supporting: true, any_of: [C4H11NO4P-, C7H15NO5P-]}
    - {fragment: O3P-, supporting: true, weight: 0.3}
    # At high energy the head group alone is left. Over 100% it is a neighbour's, in all-ion data.
    - {all_of: [C4H11NO4P- >= 10%, O3P- >= 10%, O3P- + C4H11NO4P- <= 150%]}
  choline_cation:
    - required: true
      any_of:
        - {fragment: C5H15NO4P+, min_fragment_percent: 3, weight: 1.5}
        # An ion trap loses so light an ion. No sodium adduct loses water.
        - all_of: [NL-H2O >= 5%, NL-C5H14NO4P >= 2%]
    - {supporting: true, weight: 0.5, any_of: [C5H12N+, C2H6O4P+]}
    # The head group keeps the charge, so beside taller chain ions it is a neighbour's.
    - {compare: C6H9+ + C7H11+ > C5H15NO4P+ + C5H12N+ + C5H14NO+, excluding: true, penalty: 3}
    # Over twice its natural 13C, it comes from a neighbour's isotope peak.
    - {compare: 185.0767 > 0.12 * C5H15NO4P+, excluding: true, penalty: 2}
  choline_sodium:
    - {at_least: 2, of: [NL-C3H9N, NL-C5H14NO4P, NL-C5H13NNaO4P, C2H5NaO4P+]}
    - {any_of: [NL-C3H9N, C2H5NaO4P+], min_fragment_percent: 20}
    - {fragment: C5H12N+, supporting: true, weight: 0.5}
  # By analogy with sodium. Without it, these ions would pass as sodium adducts of other species.
  choline_potassium:
    adducts: [M+K]
    rarity: 1
    class_fragments: [use: choline_with_potassium]
  choline_with_potassium:
    - {at_least: 2, of: [NL-C3H9N, NL-C5H14NO4P, C2H5KO4P+]}
    - {any_of: [NL-C3H9N, C2H5KO4P+], min_fragment_percent: 20}
  # An ethanolamine lipid with three more carbons has the same formula.
  no_ethanolamine: {compare: NL-C2H8NO4P > 0.1 * C5H15NO4P+, excluding: true, penalty: 2}
  lysocholine_cation:
    - use: choline_cation
    - {supporting: true, any_of: [C5H14NO+, NL-H2O]}
  # The chain at sn-2 leaves more readily, so the lyso ion that keeps sn-1 is the taller.
  pc_anion:
    adducts: [M+HCOO, M+CH3COO, M+Cl]
    needs: either
    class_fragments: [use: choline_anion]
    chain_fragments:
      each: [use: carboxylate, {supporting: true, any_of: [lysopc_M-CH3, lysopc_M-CH3-H2O]}]
    position_rules:
      - {compare: lysopc_sn1/lysopc_sn2 >= 3, required: true}
      - {compare: lysopc_sn1 >= 2%, required: true}
      - {compare: fa_sn2 > fa_sn1, required: true}
  ether_pc_anion:
    adducts: [M+HCOO, M+CH3COO, M+Cl]
    class_fragments: [use: choline_anion]
    chain_fragments:
      sn1: [lysopco_M-CH3, lysopco_M-CH3-H2O, remainder]
      sn2: [use: carboxylate]
    position_rules: [Unknown]

  # ---- Ethanolamine ----
  ethanolamine_anion:
    - C2H7NO4P-
    - C5H11NO5P-
    - {fragment: O3P-, supporting: true, weight: 0.3}
  # At high energy an acyl chain moves to the nitrogen, which no choline lipid can do.
  acyl_on_ethanolamine: {fragment: nae_M+H-H2O, occasional: true, weight: 1.5}
  ethanolamine_sodium:
    - {at_least: 2, of: [NL-C2H5N, NL-C2H8NO4P, NL-C2H7NNaO4P, C2H8NNaO4P+, NL-C2H7NO]}
    - {fragment: H3NaO4P+, supporting: true, weight: 0.5}
  pe_anion:
    adducts: [M-H]
    needs: either
    class_fragments: [use: ethanolamine_anion]
    chain_fragments:
      each: [use: carboxylate, {supporting: true, any_of: [lysope_M-H, lysope_M-H-H2O]}]
    position_rules:
      - {compare: lysope_sn1/lysope_sn2 >= 3, required: true}
      - {compare: lysope_sn1 >= 2%, required: true}
      - {compare: fa_sn2 > fa_sn1, required: true}
  ether_pe_anion:
    adducts: [M-H]
    needs: either
    class_fragments: [use: ethanolamine_anion]
    chain_fragments:
      sn1: [lysopeo_M-H, lysopeo_M-H-H2O]
      sn2: [use: carboxylate]
    position_rules: [Unknown]

  # ---- Acidic glycerophospholipids ----
  lysopa_ions: {supporting: true, any_of: [lysopa_M-H-H2O, lysopa_M-H]}
  lysopa_positions:
    - {compare: lysopa_sn1/lysopa_sn2 >= 3, required: true}
    - {compare: lysopa_sn1 >= 5%, required: true}
  inositol_anion:
    - {fragment: C6H10O8P-, weight: 1.5}
    - C6H8O7P-
    - {supporting: true, weight: 0.7, any_of: [C6H12O9P-, C9H14O9P-, C9H16O10P-]}
    - use: glycerophosphate
  serine_anion:
    - {fragment: NL-C3H5NO2, weight: 1.5}
    - use: glycerophosphate
  pg_anion:
    adducts: [M-H]
    needs: either
    class_fragments:
      - use: glycerophosphate
      - {supporting: true, weight: 0.5, any_of: [C6H12O7P-, C3H8O6P-]}
      - {all_of: [C3H6O5P-, C6H12O7P-], weight: 0}
    chain_fragments:
      each:
        - use: carboxylate
        - {supporting: true, any_of: [lysopg_M-H, lysopg_M-H-H2O, lysopa_M-H-H2O]}
    position_rules:
      - {compare: lysopg_sn1/lysopg_sn2 >= 3, required: true}
      - {compare: lysopg_sn1 >= 2%, required: true}
      - {compare: fa_sn2 > fa_sn1, required: true}
  pi_anion:
    adducts: [M-H]
    needs: either
    class_fragments: [use: inositol_anion]
    chain_fragments:
      each:
        - use: carboxylate
        - {supporting: true, any_of: [lysopi_M-H-H2O, lysopi_M-H, lysopa_M-H-H2O]}
    position_rules: [use: lysopa_positions]
  ether_pi_anion:
    adducts: [M-H]
    needs: both
    class_fragments: [use: inositol_anion]
    chain_fragments:
      sn1: [lysopao_M-H-H2O, lysopio_M-H-H2O, lysopio_M-H]
      sn2: [use: carboxylate]
    position_rules: [Unknown]
  ps_anion:
    adducts: [M-H]
    needs: either
    class_fragments: [use: serine_anion]
    chain_fragments:
      each:
        - {fragment: fa_M-H}
        - {fragment: lysopa_M-H-H2O}
        - {fragment: lysopa_M-H, supporting: true}
        - {fragment: fa_M-H-CO2, supporting: true, weight: 0.7, when: {double_bonds: 4+}}
        - {fragment: fa_M-H-H2O, supporting: true, when: {oxygens: 1+}}
    position_rules: [use: lysopa_positions]
  # Only a head-group ion tells these classes from one another.
  small_head_anion:
    adducts: [M-H]
    needs: chains
    chain_fragments:
      each: [use: carboxylate, {supporting: true, any_of: [NL-fa, NL-fa_M+H2O]}]
    position_rules: [Unknown]
  # The head group leaves as a neutral, and the diacylglycerol ion that remains gives the chains.
  head_loss_cation:
    needs: either
    class_fragments:
      - {fragment: dg_M+H-H2O, min_fragment_percent: 2, weight: 1.5, penalty: 1}
      - {compare: dg_M+H-H2O + C7H11+ + 0.05 * precursor >= 5%, supporting: true, penalty: 3}
      - use: hydrocarbons
      - use: chain_debris
    chain_fragments:
      each: [use: acyl_cations]
    position_rules: [Unknown]
  # An oxidised chain also loses water or, as a hydroperoxide, hydrogen peroxide.
  oxidised_cation:
    rarity: 0.5
    needs: either
    class_fragments:
      - {all_of: [dg_M+H-H2O, any_of: [dg_M+H-2H2O, dg_M+H-H2O-H2O2]], min_fragment_percent: 2}
      - {any_of: [dg_M+H-H2O, dg_M+H-2H2O, dg_M+H-3H2O], min_fragment_percent: 5, supporting: true, weight: 0, penalty: 4}
      - use: hydrocarbons
    chain_fragments:
      sn1: [use: acyl_cations]
      sn2: [mg_M+H-H2O, mg_M+H-2H2O, {fragment: fa_M+H-2H2O, supporting: true, weight: 0.5}]
    position_rules: [Unknown]
  lyso_cation:
    class_fragments: [use: lyso_cations]
  lyso_cations:
    - {fragment: mg_M+H-H2O, min_fragment_percent: 3, weight: 1.5, penalty: 1}
    - use: chain_debris
    - {fragment: self_M+H-H2O, supporting: true}
    - {supporting: true, weight: 0.5, any_of: [fa_M+H-H2O, C3H8O5P+]}
    - use: hydrocarbons

  # ---- Sphingolipids ----
  base_cations:
    - {fragment: sph_M+H-2H2O, required: true, weight: 1.5}
    - {supporting: true, any_of: [sph_M+H-H2O, sph_M+H-H2O-CH2O]}
    - {fragment: sph_M+H-3H2O, supporting: true, when: {oxygens: 3}}
  # Without its own ion, a trihydroxy base reads as an unsaturated dihydroxy base.
  trihydroxy_base_cations:
    - {fragment: sph_M+H-H2O, required: true, weight: 1.5}
    - {any_of: [sph_M+H-2H2O, sph_M+H-3H2O], required: true}
    - {fragment: sph_M+H, supporting: true}
  amide_cations: [remainder, {fragment: amide_M+H, supporting: true, weight: 0.5}]
  dihydroxy_cations: {sn1: [use: base_cations], sn2: [use: amide_cations]}
  trihydroxy_cations: {sn1: [use: trihydroxy_base_cations], sn2: [use: amide_cations]}
  # Ions of the base have the formulas of acyl ions too, so the N-acyl chain must show itself.
  # So must a very long base.
  dihydroxy_anions:
    sn1:
      - sph_M-H-C2H7NO
      - sph_M-H-H2O-NH3
      - {supporting: true, weight: 0.5, any_of: [sph_M-H-CH2O, sph_M-H-CH4O]}
      - {compare: sph_M-H-C2H7NO + sph_M-H-H2O-NH3 <= 0%, excluding: true, when: {carbons: 23+}}
      - remainder
    sn2:
      - {fragment: nae_M-H-H2O, weight: 1.5}
      - {fragment: fa_M-H-CH2O2, when: {oxygens: 1}}
      - {supporting: true, any_of: [nae_M-H-H2, amide_M-H, fa_M-H, fa_M-H-H2O]}
  trihydroxy_anions:
    sn1:
      - sph_M-H-CH7NO
      - {supporting: true, weight: 0.5, any_of: [sph_M-H-C2H7NO, sph_M-H-C3H9NO2]}
      - {compare: sph_M-H-CH7NO <= 0%, excluding: true, when: {carbons: 23+}}
      - remainder
    sn2:
      - nae_M-H
      - nae_M-H+C
      - {fragment: fa_M-H-CH2O2, when: {oxygens: 1}}
      - {supporting: true, any_of: [fa_M-H, amide_M-H, nae_M-H-H2, nae_M-H-H2O]}
  ceramide_anion:
    adducts: [M+HCOO, M+CH3COO, M-H]
    needs: either
    class_fragments:
      - {use: deprotonated, min_fragment_percent: 10}
      - {at_least: 2, of: [self_M-H-CH2O, self_M-H-CH4O, self_M-H-CH4O2, self_M-H-H2O, self_M-H-2H2O]}
  ceramide_cation:
    adducts: [M+H]
    needs: chains
    class_fragments:
      - {supporting: true, any_of: [self_M+H-H2O, self_M+H-2H2O]}
      # A sodium adduct has nearly the mass of two more carbons and three more double bonds.
      - {compare: precursor > self_M+H-H2O, excluding: true, penalty: 2, when: {double_bonds: 4+}}
  hexosyl_anion:
    adducts: [M+HCOO, M+CH3COO, M-H, M+Cl]
    class_fragments:
      - {fragment: cer_M-H, weight: 1.5}
      - {use: deprotonated, supporting: true}
      - {at_least: 2, weight: 0.7, of: [C6H11O6-, C6H9O5-, C4H7O4-, C4H5O3-, C3H5O3-]}
      - {supporting: true, weight: 0.5, any_of: [cer_M-H-H2O, self_M-H-C6H10O5]}
  hexosyl_cation:
    adducts: [M+H]
    needs: either
    class_fragments:
      - {at_least: 2, of: [cer_M+H-H2O, cer_M+H-2H2O, cer_M+H, self_M+H-H2O]}
      - {fragment: self_M+H-C6H12O6, supporting: true, weight: 0.7}
  hexosyl_dehydrated:
    adducts: [M+H-H2O]
    rarity: 1
    class_fragments: [{supporting: true, any_of: [cer_M+H-H2O, cer_M+H-2H2O]}]
  sialic_cation:
    class_fragments: [C11H18NO8+, C11H16NO7+, {supporting: true, any_of: [cer_M+H-H2O, cer_M+H-2H2O]}]
    chain_fragments: {use: dihydroxy_cations}
  hexosyl_sodium:
    adducts: [M+Na]
    needs: either
    rarity: 1
    class_fragments: [NL-C6H10O5, NL-C6H12O6, {fragment: C6H12NaO6+, supporting: true}]
  sialic_acid:
    - {fragment: C11H16NO8-, required: true, weight: 1.5}
    - {fragment: C3H3O3-, supporting: true, weight: 0.5}
  sulfatide_anion:
    adducts: [M-H]
    needs: either
    class_fragments:
      - {fragment: HO4S-, weight: 1.5, penalty: 2}
      - C6H9O8S-
      - {compare: C6H10O8P- + C3H6O5P- > HO4S- + C6H9O8S-, excluding: true, penalty: 2}
    chain_fragments:
      sn1: [{occasional: true, at_least: 2, of: [lysosulfatide_M-H, lysosulfatide_M-H-H2O, lysosulfatide_M-H+CO]}]
      sn2: [remainder]
  sphingomyelin_anion:
    adducts: [M+HCOO, M+CH3COO, M+Cl]
    class_fragments:
      - {fragment: self_M-CH3, weight: 1.5}
      - C4H11NO4P-
      - {fragment: O3P-, supporting: true, weight: 0.5}
    chain_fragments:
      sn1: [lsm_M-CH3]
      sn2: [remainder]

  # An adduct that hardly fragments is named by its mass, and only beside the lipid's usual ion.
  mute: {mass_alone: precursor, rarity: 2}
