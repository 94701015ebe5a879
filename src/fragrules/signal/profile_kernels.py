"""Extracts and correlates elution profiles."""

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records, kernel


@kernel
def correlate(
    precursors: Records,
    precursor_profiles: Floats,
    positions: Floats,
    fragments: Records,
    fragment_profiles: Floats,
    starts: Ints,
    stops: Ints,
    floor: float,
    correlations: Floats,
) -> None:
    """Pearson's r of each precursor with its fragments `starts` to `stops`, in that order.

    It is taken where the precursor is above `floor` of its top. `positions` gives each
    precursor scan's time as a fractional index of the fragment scans.
    """
    written = 0
    for index in range(len(precursors)):
        peak = precursors[index]
        own = precursor_profiles[peak.profile : peak.profile + peak.last - peak.first + 1]
        top = 0.0
        for value in own:
            top = max(top, value)
        left, right = 0, len(own) - 1
        while own[left + 1] < floor * top and left + 2 < right:
            left += 1
        while own[right - 1] < floor * top and left + 2 < right:
            right -= 1
        size = right - left + 1
        mean = spread = 0.0
        for step in range(left, right + 1):
            mean += own[step] / size
        for step in range(left, right + 1):
            spread += (own[step] - mean) ** 2
        for row in range(starts[index], stops[index]):
            other = fragments[row]
            total = squares = product = 0.0
            for step in range(left, right + 1):
                position = positions[peak.first + step]
                scan = int(position)
                value = 0.0
                if other.first <= scan <= other.last:
                    value += (scan + 1 - position) * fragment_profiles[
                        other.profile + scan - other.first
                    ]
                if other.first <= scan + 1 <= other.last:
                    value += (position - scan) * fragment_profiles[
                        other.profile + scan + 1 - other.first
                    ]
                total, squares = total + value, squares + value * value
                product += value * (own[step] - mean)
            scale = spread * (squares - total * total / size)
            correlations[written] = product / np.sqrt(scale) if scale > 0 else 0.0
            written += 1


@kernel
def extract_chromatograms(
    offsets: Ints,
    mz: Floats,
    intensity: Floats,
    lows: Floats,
    highs: Floats,
    firsts: Ints,
    stops: Ints,
    values: Floats,
) -> None:
    """For each m/z window, the tallest point of each of its scans `firsts` to `stops`."""
    written = 0
    for index in range(len(lows)):
        for scan in range(firsts[index], stops[index]):
            point, high = offsets[scan], offsets[scan + 1]
            while point < high:
                middle = (point + high) >> 1
                if mz[middle] < lows[index]:
                    point = middle + 1
                else:
                    high = middle
            values[written] = 0.0
            while point < offsets[scan + 1] and mz[point] <= highs[index]:
                values[written] = max(values[written], intensity[point])
                point += 1
            written += 1
