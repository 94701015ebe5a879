"""Gives each precursor its part of the fragment peaks that overlapping lipids share."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges, offsets_of
from fragrules.base.threads import in_threads
from fragrules.signal.coelution import Pairs, coeluting
from fragrules.signal.peaks import Peaks
from fragrules.signal.sharing_kernels import MAX_PARTS, SHARING, split_peaks

LEAST_GAIN, NOISE_GAIN, WORST_MISFIT = 0.004, 3.0, 0.03
SEPARATION = 0.3
"""In peak widths. Profiles that lie closer cannot be told apart."""
LEAST_SHARE = 0.15
"""Of the fragment's signal at a part's top; a smaller part is within the error of the others."""
MOST_YIELD = 5.0
"""The tallest that a fragment can be, as a multiple of its precursor."""
WORSE, SLACK = 3.0, 0.02
"""A profile fits clearly worse than another if its 1 - r is this multiple, and this much more."""
PEAKS_PER_STEP = 500


class Shares(NamedTuple):
    precursor: Ints
    mz: Floats
    """The same for all parts of one fragment peak."""
    height: Floats
    correlation: Floats


def _at_times(peaks: Peaks, times: Floats) -> Peaks:
    """The same peaks, with their profiles interpolated at other scans."""
    records = peaks.records.copy()
    firsts = np.searchsorted(times, peaks.times[records["first"]])
    stops = np.searchsorted(times, peaks.times[records["last"]], "right")
    owners, scans = expand_ranges(firsts, stops)
    positions = np.interp(times, peaks.times, np.arange(len(peaks.times)))[scans]
    positions += (records["profile"] - records["first"])[owners]
    profiles = np.interp(positions, np.arange(len(peaks.profiles)), peaks.profiles)
    records["first"], records["last"] = firsts, stops - 1
    records["profile"] = offsets_of(stops - firsts)[:-1]
    return replace(peaks, records=records, profiles=profiles.astype(np.float32), times=times)


def _parts(precursors: Peaks, fragments: Peaks) -> tuple[Peaks, Ints]:
    """The parts of the shared fragment peaks, in order of time, and the row of each one's peak."""
    basis, limits = _at_times(precursors, fragments.times), np.zeros(1, SHARING)[0]
    limits.least_gain, limits.noise_gain, limits.worst_misfit = LEAST_GAIN, NOISE_GAIN, WORST_MISFIT
    limits.least_share, limits.most_yield = LEAST_SHARE, MOST_YIELD
    limits.separation = SEPARATION * precursors.width
    records, tops = fragments.records, np.ascontiguousarray(basis.records["rt"])
    starts = np.searchsorted(tops, fragments.times[records["first"]] - precursors.width / 2)
    stops = np.searchsorted(tops, fragments.times[records["last"]] + precursors.width / 2)
    # A noisier peak has no room for the gains of several profiles.
    is_clean = records["signal_to_noise"] ** 2 > 3 * NOISE_GAIN
    crowded = np.flatnonzero((stops - starts > 1) & is_clean)

    def step(rows: Ints) -> tuple[np.ndarray, ...]:
        own = records[rows]
        parts = np.empty(MAX_PARTS * len(rows), records.dtype)
        wholes = np.empty(len(parts), np.int64)
        profiles = np.empty(MAX_PARTS * np.sum(own["last"] - own["first"] + 1), np.float32)
        count, filled = split_peaks(
            own, fragments.profiles, basis.records, basis.profiles, starts[rows], stops[rows],
            limits, parts, profiles, wholes,
        )  # fmt: skip
        return parts[:count].copy(), profiles[:filled].copy(), rows[wholes[:count]]

    steps = in_threads(step, np.array_split(crowded, len(crowded) // PEAKS_PER_STEP + 1))
    parts, profiles, wholes = (np.concatenate(column) for column in zip(*steps, strict=True))
    parts["profile"] = offsets_of(parts["last"] - parts["first"] + 1)[:-1]
    order = np.argsort(parts["rt"], kind="stable")
    found = parts.astype(records.dtype)[order]
    return replace(fragments, records=found, profiles=profiles), wholes[order]


def _own(pairs: Pairs, precursors: Peaks, fragments: Peaks, is_explained: Bools) -> Pairs:
    """Without the fragments that are too tall for a precursor and follow another far better."""
    heights = fragments.records["height"].astype(np.float32)
    ceilings = (MOST_YIELD * precursors.records["height"]).astype(np.float32)
    can_give = heights[pairs.fragment] <= ceilings[pairs.precursor]
    misfit, least = 1 - pairs.correlation, np.where(is_explained, 0, np.inf).astype(np.float32)
    np.minimum.at(least, pairs.fragment[can_give], misfit[can_give])
    kept = can_give | (misfit <= (WORSE * least + SLACK)[pairs.fragment])
    return Pairs(*(column[kept] for column in pairs))


def shared_out(
    precursors: Peaks, fragments: Peaks, rt_window: float, min_correlation: float
) -> Shares:
    """Each precursor's fragments. Both kinds of peaks must be in order of time."""
    if not (len(precursors) and len(fragments)):
        return Shares(np.empty(0, np.int32), np.empty(0), *np.empty((2, 0), np.float32))
    parts, wholes = _parts(precursors, fragments)
    is_split = np.bincount(wholes, minlength=len(fragments)) > 0
    of_whole, of_part = (
        _own(coeluting(precursors, peaks, rt_window, min_correlation), precursors, peaks, explained)
        for peaks, explained in ((fragments, is_split), (parts, np.zeros(len(parts), bool)))
    )
    # A precursor takes the part that follows it best, and the whole peak only if none does.
    best_first = np.argsort(-of_part.correlation, kind="stable")
    keys = of_part.precursor * np.int64(len(fragments)) + wholes[of_part.fragment]
    keys, first = np.unique(keys[best_first], return_index=True)
    taken = best_first[first]
    kept = ~is_split[of_whole.fragment]
    rows = np.flatnonzero(~kept)
    whole_keys = of_whole.precursor[rows] * np.int64(len(fragments)) + of_whole.fragment[rows]
    kept[rows] = ~np.isin(whole_keys, keys)

    def shares(pairs: Pairs, chosen: Ints | Bools, peaks: Peaks) -> Shares:
        mz, height = peaks.records["mz"].round(6), peaks.records["height"].astype(np.float32)
        own = pairs.fragment[chosen]
        return Shares(pairs.precursor[chosen], mz[own], height[own], pairs.correlation[chosen])

    both = zip(shares(of_whole, kept, fragments), shares(of_part, taken, parts), strict=True)
    return Shares._make(map(np.concatenate, both))
