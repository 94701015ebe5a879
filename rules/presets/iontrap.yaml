# Unit resolution.
format: 1
precursor_tolerance: about 0.3Da
fragment_tolerance: about 0.45Da
isotope_tolerance: about 0.2Da
ms1: {mz_tolerance: about 0.25Da}
ms2: {mz_tolerance: about 0.3Da}
