"""Groups the peaks of many runs, with at most one peak of each run in a group."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.batch import kernels
from fragrules.chem.tolerance import Tolerance

SIZE_WEIGHT = 0.1
"""What a factor of e in height counts against the squared distance, when a run offers two peaks."""


def in_tolerances(mz: Floats, tolerance: Tolerance) -> Floats:
    """m/z on a scale on which the tolerance is 1 everywhere."""
    if not tolerance.ppm:
        return mz / tolerance.daltons
    share = tolerance.ppm * 1e-6
    daltons = tolerance.daltons or share
    knee = daltons / share
    return np.minimum(mz, knee) / daltons + np.log(np.maximum(mz, knee) / knee) / share


def group_peaks(peaks: pl.DataFrame, tolerance: Tolerance, seconds: float, fewest: int = 1) -> Ints:
    """Each peak's group, or -1 if it has fewer than `fewest` peaks.

    `peaks` has `run`, `mz`, `rt` and `height`. A group's peaks lie within `tolerance` and
    `seconds` of its centre. Tall peaks choose first.
    """
    if not peaks.height:
        return np.empty(0, np.int32)
    x = in_tolerances(peaks["mz"].to_numpy(), tolerance)
    y = peaks["rt"].to_numpy() / np.float64(seconds)
    x, y = x - x.min(), y - y.min()
    stride = float(y.max()) + 4
    keys = np.floor(x) * stride + y
    order = np.argsort(keys, kind="stable")
    keys, x, y = keys[order], x[order], y[order]
    size = (SIZE_WEIGHT * np.log1p(peaks["height"].to_numpy()[order])).astype(np.float32)
    run = peaks["run"].to_numpy()[order].astype(np.int32)
    group, held = np.full(len(x), -1, np.int32), np.full(len(x), np.inf)
    runs = int(run.max()) + 1
    shared = (keys, stride, x, y, size, run, group, held)
    scratch = (np.empty((len(x), 3)), np.full(runs, -1), np.empty(runs), np.empty(runs, np.int32))
    count = kernels.grow_groups(*shared, np.argsort(-size, kind="stable"), *scratch)

    # An early group may have taken its neighbour's peak from a run that lacks its own.
    is_sound = np.bincount(group, minlength=count) >= min(max(fewest, 2), runs)
    centres = scratch[0]
    held[:] = (x - centres[group, 0]) ** 2 + (y - centres[group, 1]) ** 2
    held[~is_sound[group]] = np.inf
    kernels.claim_nearer_peaks(*shared, np.flatnonzero(is_sound), *scratch)

    result = np.empty_like(group)
    result[order] = np.where(np.bincount(group)[group] >= fewest, group, -1)
    return result
