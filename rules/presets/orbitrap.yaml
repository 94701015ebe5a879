format: 1
precursor_tolerance: about 5ppm
fragment_tolerance: about 10ppm or 0.002Da
isotope_tolerance: about 6ppm or 0.002Da
ms1: {mz_tolerance: about 8ppm or 0.001Da}
ms2: {mz_tolerance: about 10ppm or 0.001Da}
