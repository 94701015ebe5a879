"""Turns the aligned peaks of a study's runs into its features."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.batch.doublets import with_doublets_aligned
from fragrules.batch.grouping import group_peaks
from fragrules.batch.options import BatchOptions
from fragrules.batch.runs import Run
from fragrules.chem.tolerance import Tolerance
from fragrules.model.evidence import POLARITIES
from fragrules.model.warp import Warp

SCATTERS_PER_WINDOW = 6
_TIMES = ("rt", "rt_start", "rt_end")


@dataclass(frozen=True)
class Grouped:
    """The features of one polarity."""

    features: pl.DataFrame
    members: Sequence[Ints]
    """For each run, each peak's row in `features`, or -1."""
    areas: Floats
    """Runs by features; NaN where no peak was found."""
    seconds: float
    """How far from its feature a peak may lie."""


def _aligned_peaks(index: int, run: Run, warp: Warp) -> pl.DataFrame:
    measures = ("intensity", "height", "isotope", "charge", "saturated", "mobility", "ccs")
    peaks = run.read("features", ["mz", *_TIMES, *measures])
    return peaks.with_columns(
        *(pl.Series(name, warp.aligned(peaks[name].to_numpy()), pl.Float32) for name in _TIMES),
        pl.col("height").cast(pl.Float32),
        run=pl.lit(index, pl.Int32),
    )


def _needed(share: float, count: int) -> int:
    return max(math.ceil(share * count - 1e-9), 1)


def _quorums(runs: list[Run], options: BatchOptions) -> list[tuple[list[int], int]]:
    """Sets of runs, each with the number of its peaks that is enough for a feature."""
    quorums = [(list(range(len(runs))), _needed(options.min_share, len(runs)))]
    if options.min_group_share:
        for name in {run.sample.group for run in runs} - {None}:
            own = [index for index, run in enumerate(runs) if run.sample.group == name]
            quorums.append((own, _needed(options.min_group_share, len(own))))
    return quorums


def _summary(peaks: pl.DataFrame, polarity: int) -> pl.DataFrame:
    features = peaks.group_by("group").agg(
        pl.col("mz").median().round(6),
        pl.col(_TIMES).median().cast(pl.Float64).round(2),
        pl.col("intensity").median().round(1),
        pl.col("isotope").quantile(0.5, "lower").cast(pl.Int8),
        charge=pl.col("charge").filter(pl.col("charge") > 0).quantile(0.5, "lower").cast(pl.Int8),
        mobility=pl.col("mobility").quantile(0.5, "lower"),
        ccs=pl.col("ccs").quantile(0.5, "lower"),
        saturated=pl.col("saturated").any(),
        n_detected=pl.len().cast(pl.Int32),
    )
    name = POLARITIES[polarity]
    return features.sort("rt", "mz", "group").with_columns(
        pl.col("charge").fill_null(0),
        feature_id=name[:3] + pl.int_range(1, pl.len() + 1).cast(pl.String),
        polarity=pl.lit(name),
    )


def group_runs(
    runs: list[Run], warps: list[Warp], tolerance: Tolerance, options: BatchOptions
) -> Grouped:
    """The runs share one polarity."""
    seconds = options.group_rt or max(
        float(np.median([run.width for run in runs])),
        SCATTERS_PER_WINDOW * float(np.median([warp.scatter for warp in warps])),
    )
    aligned = [*map(_aligned_peaks, range(len(runs)), runs, warps)]
    if runs[0].is_infusion:
        peaks = pl.concat(aligned).with_columns(pl.col(_TIMES).fill_nan(None))
    else:
        peaks = pl.concat(with_doublets_aligned(aligned, _TIMES, tolerance, seconds))
    quorums = _quorums(runs, options)
    group = group_peaks(
        peaks.with_columns(pl.col("rt").fill_null(0)),
        tolerance,
        seconds,
        min(needed for _, needed in quorums),
    )
    run, found = peaks["run"].to_numpy(), group >= 0
    # The extra last place answers for the group -1.
    kept = np.zeros(int(group.max(initial=0)) + 2, bool)
    for own, needed in quorums:
        kept |= np.bincount(group[found & np.isin(run, own)], minlength=len(kept)) >= needed
    found = kept[group]
    features = _summary(peaks.with_columns(group=group).filter(found), runs[0].polarity)
    rows = np.full(len(kept), -1, np.int32)
    rows[features["group"].to_numpy()] = np.arange(features.height)
    member = rows[group]
    areas = np.full((len(runs), features.height), np.nan)
    areas[run[found], member[found]] = peaks["intensity"].to_numpy()[found]
    members = np.split(member, np.cumsum([run.peaks for run in runs])[:-1])
    return Grouped(features.drop("group"), members, areas, seconds)
