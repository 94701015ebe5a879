# What a lipid can leave at another precursor m/z of the same product ion, in an SRM run.
# A max_ratio is a loose bound against the parent's intensity, used only with --check-intensity.
format: 1
srm_artifacts:
  - name: sphingoid bases
    # The doubly dehydrated bases 16:1, 17:1, 18:2, 18:1, 18:0, 19:1 and 20:1;O2.
    product_ions: [236.24, 250.25, 262.25, 264.27, 266.28, 278.28, 292.30]
    isotopes: 4
    losses:
      # A ceramide can lose water so readily that the product outgrows the intact ion.
      - {name: dehydration, formula: H2O, up_to: 2, max_ratio: 5}
      - {name: deglycosylation, formula: C6H10O5, up_to: 3, max_ratio: 1}
    multimers: [2, 3]
    multimer_max_ratio: 0.5
  - name: phosphocholine
    product_ions: [184.07]
    isotopes: 4
  - name: any other product ion
    isotopes: 4
