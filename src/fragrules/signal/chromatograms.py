"""Extracted-ion chromatograms."""

from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, expand_ranges, offsets_of
from fragrules.chem.tolerance import Tolerance
from fragrules.model.scans import Scans
from fragrules.signal.profile_kernels import extract_chromatograms


class Chromatograms(NamedTuple):
    """Chromatogram i is `rt[offsets[i]:offsets[i + 1]]` against the same slice of `intensity`."""

    offsets: Ints
    rt: Floats
    intensity: Floats


def extract(
    scans: Scans, mz: Floats, tolerance: Tolerance, starts: Floats, ends: Floats
) -> Chromatograms:
    """One chromatogram for each m/z, from its start to its end in seconds."""
    firsts, stops = np.searchsorted(scans.rt, starts), np.searchsorted(scans.rt, ends, "right")
    stops = np.maximum(stops, firsts)
    offsets, width = offsets_of(stops - firsts), tolerance.at(mz)
    values = np.empty(offsets[-1], np.float32)
    extract_chromatograms(
        scans.offsets, scans.mz, scans.intensity, mz - width, mz + width, firsts, stops, values
    )
    return Chromatograms(offsets, scans.rt[expand_ranges(firsts, stops)[1]], values)
