"""Pairs precursor peaks with the fragment peaks that rise and fall with them."""

from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, expand_ranges
from fragrules.base.threads import in_threads
from fragrules.signal.peaks import Peaks
from fragrules.signal.profile_kernels import correlate

FLOOR = 0.2
"""Profiles are compared where the precursor is above this share of its top."""
PRECURSORS_PER_STEP = 1000


class Pairs(NamedTuple):
    precursor: Ints
    fragment: Ints
    correlation: Floats


def coeluting(
    precursors: Peaks, fragments: Peaks, rt_window: float, min_correlation: float
) -> Pairs:
    """Pairs whose tops lie within half of `rt_window`. `fragments` must be in order of time."""
    if not (len(precursors) and len(fragments)):
        return Pairs(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0, np.float32))
    positions = np.interp(precursors.times, fragments.times, np.arange(len(fragments.times)))
    tops = np.ascontiguousarray(fragments.records["rt"])

    def step(first: int) -> Pairs:
        records = precursors.records[first : first + PRECURSORS_PER_STEP]
        starts = np.searchsorted(tops, records["rt"] - rt_window / 2)
        stops = np.searchsorted(tops, records["rt"] + rt_window / 2, "right")
        owners, rows = expand_ranges(starts, stops)
        correlations = np.empty(len(rows), np.float32)
        correlate(
            records, precursors.profiles, positions, fragments.records, fragments.profiles,
            starts, stops, FLOOR, correlations,
        )  # fmt: skip
        kept = correlations >= min_correlation
        return Pairs(
            (owners[kept] + first).astype(np.int32), rows[kept].astype(np.int32), correlations[kept]
        )

    found = in_threads(step, range(0, len(precursors), PRECURSORS_PER_STEP))
    return Pairs(*map(np.concatenate, zip(*found, strict=True)))
