"""Tells which isotopologue a feature is, from its in-source spectrum."""

import numpy as np

from fragrules.base.arrays import Floats, Ints
from fragrules.library.options import Options
from fragrules.library.spectra import Spectra


def isotope_numbers(mz: Floats, in_source: Spectra, options: Options) -> Ints:
    """0 for M+0, 1 for M+1, ...: how many steps down from a feature each reach a taller peak."""
    numbers = np.zeros(len(mz), np.int64)
    features = np.arange(len(mz))
    peaks = in_source.find(features, mz, options.isotope_step_tolerance)
    features, peaks = features[peaks >= 0], peaks[peaks >= 0]
    for _ in range(options.max_isotope):
        wanted = in_source.mz[peaks] - options.isotope_spacing
        lighter = in_source.find(features, wanted, options.isotope_step_tolerance)
        goes_on = (lighter >= 0) & (in_source.intensity[lighter] > in_source.intensity[peaks])
        features, peaks = features[goes_on], lighter[goes_on]
        numbers[features] += 1
    return numbers
