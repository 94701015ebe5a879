"""Notices lists of peaks that are still profiles, and centroids them."""

import numpy as np

from fragrules.base.arrays import Floats, Ints
from fragrules.model.notes import Notes

_SAMPLE = 50
_WIDEST_STEP = 0.2


def _is_profile(mz: Floats, intensity: Floats) -> bool:
    """The base peak has two falling points on each side, at small and equal steps."""
    top = int(np.argmax(intensity))
    if not 2 <= top < len(mz) - 2:
        return False
    steps, (far, left, apex, right, beyond) = (
        np.diff(mz[top - 2 : top + 3]),
        intensity[top - 2 : top + 3],
    )
    falls = far < left and beyond < right and min(left, right) > 0.05 * apex
    return bool(falls and steps.max() < min(_WIDEST_STEP, 1.5 * steps.min()))


def _centroids(owner: Ints, mz: Floats, intensity: Floats) -> tuple[Ints, Floats, Floats]:
    """A peak ends at a valley or a gap. It has its top's height, and the mean m/z above half."""
    order = np.lexsort((mz, owner))
    owner, mz, intensity = owner[order], mz[order], intensity[order]
    steps, rise = np.diff(mz), np.diff(intensity)
    steps[np.diff(owner) != 0] = np.inf
    beside = np.minimum(np.append(np.inf, steps[:-1]), np.append(steps[1:], np.inf))
    is_gap = steps > np.minimum(2 * beside, _WIDEST_STEP)
    is_gap |= beside > _WIDEST_STEP  # two points alone are no profile, but close centroids
    is_valley = (rise > 0) & np.append(False, (rise[:-1] < 0) & ~is_gap[:-1])
    starts_peak = np.append(True, is_gap | is_valley | (intensity[1:] == 0))
    starts = np.flatnonzero(starts_peak)
    tops = np.maximum.reduceat(intensity, starts)
    weights = np.maximum(intensity - tops[np.cumsum(starts_peak) - 1] / 2, 0)
    sums, totals, kept = (
        np.add.reduceat(weights * mz, starts),
        np.add.reduceat(weights, starts),
        tops > 0,
    )
    return owner[starts][kept], sums[kept] / totals[kept], tops[kept]


def as_centroids(
    owner: Ints, mz: Floats, intensity: Floats, notes: Notes
) -> tuple[Ints, Floats, Floats]:
    """`owner` is each point's spectrum, ascending. A sample of the spectra decides for all."""
    chosen = np.unique(owner[:: max(len(owner) // _SAMPLE, 1)])
    bounds = zip(*(np.searchsorted(owner, chosen, side) for side in ("left", "right")), strict=True)
    profiles = sum(_is_profile(mz[start:end], intensity[start:end]) for start, end in bounds)
    if not profiles or 4 * profiles < len(chosen):
        return owner, mz, intensity
    notes.warnings.append(
        "the spectra are profiles, and were centroided here; the vendor's centroids are more exact"
    )
    return _centroids(owner, mz, intensity)
