"""Keeps two close isomers in their own rows where they drift by more than their neighbours.

Such a pair is known by its spacing and the ratio of its heights, wherever it has moved to.
"""

import numpy as np
import polars as pl

from fragrules.base.arrays import pairs_near
from fragrules.batch.grouping import group_peaks
from fragrules.chem.tolerance import Tolerance

REACH = 4
"""In grouping windows: how far apart the two may lie, and how far they may have moved."""
LEAST_RATIO = 0.02
"""A peak below this share of its neighbour's height is neither a partner nor in the way."""
SPACING_SLACK, RATIO_SLACK = 0.2, 3.0


def find_doublets(peaks: pl.DataFrame, tolerance: Tolerance, seconds: float) -> pl.DataFrame:
    """Of one run: pairs of one m/z with no third peak near them, by their rows."""
    mz, rt, height = (peaks[name].to_numpy().astype(float) for name in ("mz", "rt", "height"))
    own, other = pairs_near(mz, rt, mz, rt, tolerance.at(mz), REACH * seconds)
    counts = (own != other) & (height[other] >= LEAST_RATIO * height[own])
    own, other = own[counts], other[counts]
    is_paired = np.bincount(own, minlength=len(mz)) == 1
    kept = is_paired[own] & is_paired[other] & (rt[own] < rt[other])
    kept &= height[own] >= LEAST_RATIO * height[other]
    early, late = own[kept], other[kept]
    return pl.DataFrame(
        {
            "early": early, "late": late, "mz": (mz[early] + mz[late]) / 2,
            "rt": (rt[early] + rt[late]) / 2, "height": height[early] + height[late],
            "spacing": rt[late] - rt[early], "ratio": np.log(height[late] / height[early]),
        }
    )  # fmt: skip


def with_doublets_aligned(
    runs: list[pl.DataFrame], times: tuple[str, ...], tolerance: Tolerance, seconds: float
) -> list[pl.DataFrame]:
    """Each run's peaks, with the `times` of a pair that has strayed moved to where most have it."""
    doublets = pl.concat(
        find_doublets(peaks, tolerance, seconds).with_columns(run=pl.lit(index, pl.Int32))
        for index, peaks in enumerate(runs)
    )

    def off(name: str) -> pl.Expr:
        return pl.col(name) - pl.col(name).median().over("group")

    strayed = (
        doublets.with_columns(group=group_peaks(doublets, tolerance, REACH * seconds, 2))
        .filter(
            pl.col("group") >= 0,
            off("spacing").abs() <= SPACING_SLACK * pl.col("spacing"),
            off("ratio").abs() <= np.log(RATIO_SLACK),
        )
        .with_columns(shift=off("rt"))
        .filter((pl.col("shift").abs().max() > seconds / 2).over("group"))
    )
    moved = [*runs]
    for (index,), own in strayed.partition_by("run", as_dict=True).items():
        shifts = np.zeros(runs[index].height, np.float32)
        for side in ("early", "late"):
            shifts[own[side].to_numpy()] = own["shift"].to_numpy()
        moved[index] = runs[index].with_columns(pl.col(times) - pl.Series(shifts))
    return moved
