"""Gives each feature the data-dependent scans that were taken of it."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, pairs_within
from fragrules.chem.tolerance import Tolerance

SCAN_TOLERANCE = Tolerance(10, 0.005)
"""A scan's precursor m/z comes from one survey scan, so it is never held to less than this."""


def assign_scans(
    features: pl.DataFrame,
    precursor: Floats,
    rt: Floats,
    energy: Floats,
    tolerance: Tolerance,
    rt_window: float,
) -> tuple[Ints, Ints, int]:
    """Pairs of feature and scan, and the number of scans that were taken of any feature.

    A feature gets, at each energy, the scan nearest to its top from within its peak.
    """
    order = np.argsort(precursor, kind="stable")
    mz = features["mz"].to_numpy()
    rows, scans = pairs_within(
        precursor[order], mz, np.maximum(tolerance.at(mz), SCAN_TOLERANCE.at(mz))
    )
    scans = order[scans]
    pairs = features.select("rt", "rt_start", "rt_end")[rows].with_columns(
        feature=rows, scan=scans, scan_rt=rt[scans], energy=energy[scans].round()
    )
    distance = (pl.col("scan_rt") - pl.col("rt")).abs()
    inside = pl.col("scan_rt").is_between("rt_start", "rt_end").fill_null(False)
    pairs = pairs.filter(inside | (distance <= rt_window / 2))
    nearest = pairs.sort("feature", distance, "scan").unique(
        ["feature", "energy"], keep="first", maintain_order=True
    )
    return nearest["feature"].to_numpy(), nearest["scan"].to_numpy(), pairs["scan"].n_unique()
