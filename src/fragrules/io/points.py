"""Pools the points of several scans, and finds those that are one ion."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, kernel
from fragrules.model.scans import Scan

NARROWEST, WIDEST = 6e-6, 600e-6
"""Limits of the relative distance within which points are one ion."""
HIGH_RESOLUTION = 25e-6
DEVIATIONS = 7
"""Median deviations: nearly five standard deviations, since small peaks scatter more."""
LIGHTEST = 300.0
"""Below this m/z, points scatter by the same amount and not by the same share."""
SAMPLE = 30


class Pool(NamedTuple):
    """Points by rising m/z."""

    mz: Floats
    intensity: Floats
    scan: Ints
    order: Ints
    """Each point's place among the scans' points, one scan after another."""

    @staticmethod
    def of(scans: Sequence[Scan]) -> "Pool":
        mz = np.concatenate([scan.mz for scan in scans], dtype=np.float64)
        intensity = np.concatenate([scan.intensity for scan in scans], dtype=np.float64)
        owner = np.repeat(np.arange(len(scans)), [len(scan.mz) for scan in scans])
        order = np.argsort(mz, kind="stable")
        order = order[intensity[order] > 0]
        return Pool(mz[order], intensity[order], owner[order], order)


class Ions(NamedTuple):
    """By rising m/z."""

    mz: Floats
    intensity: Floats
    """The sum of the ion's points."""
    of_point: Ints
    """Each pooled point's ion; never falling."""


@kernel
def claim_neighbours(mz: Floats, reach: Floats, densest_first: Ints, centre: Ints) -> None:
    """Each point that is still free becomes the `centre` of the free points within its reach."""
    for seed in densest_first:
        if centre[seed] >= 0:
            continue
        centre[seed] = seed
        for step in (-1, 1):
            point = seed + step
            while 0 <= point < len(mz) and centre[point] < 0:
                if abs(mz[point] - mz[seed]) > reach[seed]:
                    break
                centre[point] = seed
                point += step


def gather_ions(pool: Pool, width: float) -> Ions:
    """Going by density, not from point to point, keeps noise from chaining two ions into one."""
    mz, intensity = pool.mz, pool.intensity
    if not len(mz):
        return Ions(mz, intensity, pool.scan)
    reach, summed = width * np.maximum(mz, LIGHTEST), np.append(0, np.cumsum(intensity))
    density = (
        summed[np.searchsorted(mz, mz + reach / 2)] - summed[np.searchsorted(mz, mz - reach / 2)]
    )
    centre = np.full(len(mz), -1, np.int64)
    claim_neighbours(mz, reach, np.argsort(-(density + intensity), kind="stable"), centre)
    ion = np.cumsum(np.diff(centre, prepend=-1) != 0) - 1
    total = np.bincount(ion, intensity).astype(np.float64)
    return Ions(np.bincount(ion, mz * intensity) / total, total, ion)


def scatter_width(pool: Pool, probe: float = HIGH_RESOLUTION) -> float:
    """How far the points of one ion lie apart, judged by the tallest ions within `probe`."""
    ions = gather_ions(pool, probe)
    repeated = np.flatnonzero(np.bincount(ions.of_point) > 1)
    tallest = repeated[np.argsort(-ions.intensity[repeated], kind="stable")[:SAMPLE]]
    own = np.isin(ions.of_point, tallest)
    if not own.any():
        return NARROWEST
    ion = ions.of_point[own]
    deviation = np.abs(pool.mz[own] - ions.mz[ion]) / np.maximum(ions.mz[ion], LIGHTEST)
    weights = pool.intensity[own] / ions.intensity[ion]
    usual = np.quantile(deviation, 0.5, weights=weights, method="inverted_cdf")
    return float(np.clip(DEVIATIONS * usual, NARROWEST, max(probe, NARROWEST)))


def resolved_width(scans: Sequence[Scan]) -> float:
    """Half the least distance at which single scans show two ions: a bound for `scatter_width`."""
    steps = np.concatenate([np.diff(s.mz) / np.maximum(s.mz[1:], LIGHTEST) for s in scans])
    closest = float(np.quantile(steps, 0.02)) if len(steps) else 0.0
    return float(np.clip(closest / 2, HIGH_RESOLUTION, WIDEST))
