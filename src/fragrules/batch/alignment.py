"""Brings the retention times of runs onto one scale, by the peaks that they share."""

import math

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, pairs_near
from fragrules.batch.grouping import group_peaks
from fragrules.batch.regression import local_regression
from fragrules.chem.tolerance import Tolerance
from fragrules.model.warp import Warp

TALLEST, STRETCHES, TALLEST_OF_STRETCH = 2000, 50, 10
"""A run's tallest peaks may serve as landmarks, and those of each stretch, so that none is bare."""
RIVAL = 0.3
"""A peak is no landmark if one of its m/z nearby has this share of its height."""
LANDMARK_SHARE = 0.5
FEWEST_FOR_SHIFT, FEWEST_FOR_CURVE = 3, 10
SLOWEST_CLOCK = 0.2
NOISE = 0.05
"""The least scatter of a peak's top, in peak widths."""
STRAY = 0.5
"""In peak widths: landmarks in a row that the curve misses by this much drift on their own."""


def landmark_candidates(features: pl.DataFrame) -> pl.DataFrame:
    elapsed = pl.col("rt") - pl.col("rt").min()
    place = pl.col("height").rank("ordinal", descending=True)
    return (
        features.filter(isotope=0)
        .with_columns(stretch=(STRETCHES * elapsed / (elapsed.max() + 1e-6)).floor())
        .filter((place <= TALLEST) | (place.over("stretch") <= TALLEST_OF_STRETCH))
        .select("mz", "rt", "height")
    )


def _unrivalled(peaks: pl.DataFrame, tolerance: Tolerance, seconds: float) -> pl.DataFrame:
    mz, rt, height = (peaks[name].to_numpy() for name in ("mz", "rt", "height"))
    own, other = pairs_near(mz, rt, mz, rt, tolerance.at(mz), seconds)
    rivals = (own != other) & (height[other] >= RIVAL * height[own])
    return peaks.filter(np.bincount(own[rivals], minlength=len(mz)) == 0)


def _with_strays(
    rt: Floats, left: Floats, knots: Floats, change: Floats, width: float
) -> tuple[Floats, Floats]:
    """Bends the curve to a sparse stretch, such as the first minute, that it took for outliers."""
    order = np.argsort(rt, kind="stable")
    rt, left = rt[order], left[order]
    missed = left - np.interp(rt, knots, change)
    side = np.sign(missed) * (np.abs(missed) > max(STRAY * width, 4 * np.median(np.abs(missed))))
    firsts = np.flatnonzero(np.diff(side, prepend=2))
    lasts = np.append(firsts[1:], len(rt)) - 1
    # The adducts of one compound stray together, but not over several peak widths.
    is_drift = (side[firsts] != 0) & (lasts - firsts + 1 >= FEWEST_FOR_SHIFT)
    is_drift &= rt[lasts] - rt[firsts] >= 2 * width
    for first, last in zip(firsts[is_drift], lasts[is_drift], strict=True):
        ends = rt[[first, last]]
        halves = np.array_split(left[first : last + 1], 2)
        outside = (knots < ends[0] - width) | (knots > ends[1] + width)
        knots = np.append(knots[outside], ends)
        change = np.append(change[outside], [np.median(half) for half in halves])
        knots, change = np.sort(knots), change[np.argsort(knots)]
    return knots, change


def _fit(rt: Floats, target: Floats, earlier: Warp, span: float, width: float) -> Warp:
    """Fits what the earlier warp left over, which also undoes that warp's smoothing bias."""
    if len(rt) < FEWEST_FOR_SHIFT:
        return earlier
    left = earlier.aligned(rt) - target
    if len(rt) >= FEWEST_FOR_CURVE:
        knots, change = _with_strays(
            rt, left, *local_regression(rt, left, span, NOISE * width), width
        )
    else:
        knots, change = earlier.knots, np.full(len(earlier.knots), np.median(left))
    # The order of elution must survive.
    floor = SLOWEST_CLOCK * knots
    aligned = np.maximum.accumulate(earlier.aligned(knots) - change - floor) + floor
    scatter = np.median(np.abs(Warp(knots, knots - aligned).aligned(rt) - target))
    return Warp(knots, knots - aligned, len(rt), float(scatter))


def align(
    runs: list[pl.DataFrame], tolerance: Tolerance, width: float, max_shift: float, span: float
) -> list[Warp]:
    """A warp for each run's `landmark_candidates`, onto the median of all runs.

    Landmarks are matched within `max_shift` at first, and ever closer as the runs come together.
    """
    warps = [Warp() for _ in runs]
    fewest = max(math.ceil(LANDMARK_SHARE * len(runs)), 2)
    closest = min(2 * width, max_shift)
    for seconds in (max_shift, math.sqrt(max_shift * closest), closest):
        parts = []
        for index, (run, warp) in enumerate(zip(runs, warps, strict=True)):
            own = _unrivalled(run, tolerance, seconds).rename({"rt": "original"})
            rt = pl.Series(warp.aligned(own["original"].to_numpy()))
            parts.append(own.with_columns(rt=rt, run=pl.lit(index, pl.Int32)))
        peaks = pl.concat(parts)
        shared = (
            peaks.with_columns(group=group_peaks(peaks, tolerance, seconds, fewest))
            .filter(pl.col("group") >= 0)
            .select("run", "original", target=pl.col("rt").median().over("group"))
        )
        for (index,), own in shared.partition_by("run", as_dict=True).items():
            times = own["original"].to_numpy(), own["target"].to_numpy()
            warps[index] = _fit(*times, warps[index], span, width)
    return warps
