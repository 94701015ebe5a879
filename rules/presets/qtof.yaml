format: 1
precursor_tolerance: about 15ppm or 0.01Da
fragment_tolerance: about 30ppm or 0.015Da
isotope_tolerance: about 15ppm or 0.005Da
ms1: {mz_tolerance: about 25ppm or 0.005Da}
ms2: {mz_tolerance: about 30ppm or 0.005Da}
