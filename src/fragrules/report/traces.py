"""The chromatograms of precursors and their matched fragments."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, expand_ranges, pairs_within
from fragrules.chem.tolerance import Tolerance, parse_measurable
from fragrules.model.evidence import Evidence
from fragrules.model.scans import Acquisition, Scans
from fragrules.model.settings import PeakSettings
from fragrules.signal.chromatograms import extract
from fragrules.signal.dda import SCAN_TOLERANCE

PRECURSOR, FRAGMENT, SAMPLED, SCANS = range(4)
"""Kinds of trace. DDA only samples a fragment, at the times of the `SCANS` trace."""
FRAGMENTS_SHOWN = 6
LEAST_SAMPLES = 3
"""Fewer DDA scans of one precursor show no shape."""
REACH = 2.5
"""In coelution windows, each side of the top."""
TRACE_TOLERANCE = PeakSettings().mz_tolerance
_POINTS = {
    "feature": pl.UInt32, "kind": pl.Int8, "mz": pl.Float64, "rt": pl.Float64,
    "intensity": pl.Float64,
}  # fmt: skip


def trace_tolerance(record: Mapping[str, Any]) -> Tolerance:
    """The width with which the peaks of a run were traced."""
    stated = record.get("settings", {}).get("ms1", {}).get("mz_tolerance")
    return parse_measurable(stated) if stated else TRACE_TOLERANCE


def _points(ions: pl.DataFrame, kind: int, rt: Floats, intensity: Floats) -> pl.DataFrame:
    points = ions.with_columns(kind=kind, rt=pl.Series(rt), intensity=pl.Series(intensity))
    return points.select(pl.col(name).cast(dtype) for name, dtype in _POINTS.items())


def _extracted(scans: Scans, ions: pl.DataFrame, kind: int, tolerance: Tolerance) -> pl.DataFrame:
    mz, starts, ends = (ions[name].to_numpy() for name in ("mz", "start", "end"))
    found = extract(scans, mz, tolerance, starts, ends)
    owners = expand_ranges(found.offsets[:-1], found.offsets[1:])[0]
    return _points(ions.select("feature", "mz")[owners], kind, found.rt, found.intensity)


def _continuous(run: Acquisition, ions: pl.DataFrame, tolerance: Tolerance) -> pl.DataFrame:
    """Each fragment from the series of scans in which it is tallest.

    One that no fragment scan has is an in-source ion, and is read from the MS1 scans.
    """
    parts = [
        _extracted(
            scans, ions.filter(pl.col("precursor").is_between(low, high)), FRAGMENT, tolerance
        )
        for scans, low, high, _ in run.channels
    ]
    seen = pl.concat([pl.DataFrame(schema=_POINTS), *parts]).filter(pl.col("intensity") > 0)
    unseen = ions.join(seen, ["feature", "mz"], "anti", maintain_order="left")
    parts.append(_extracted(run.survey, unseen, FRAGMENT, tolerance))
    points = pl.concat(part.with_columns(series=index) for index, part in enumerate(parts))
    tallest = pl.col("series").get(pl.col("intensity").arg_max()).over("feature", "mz")
    return points.filter(pl.col("series") == tallest).drop("series")


def _sampled(
    run: Acquisition,
    windows: pl.DataFrame,
    ions: pl.DataFrame,
    tolerance: Tolerance,
    in_ms2: Tolerance,
) -> Iterator[pl.DataFrame]:
    scans, mz = Scans.of(run.dependent), windows["mz"].to_numpy()
    order = np.argsort(scans.precursor, kind="stable")
    width = np.maximum(tolerance.at(mz), SCAN_TOLERANCE.at(mz))
    owners, found = pairs_within(scans.precursor[order], mz, width)
    taken = (
        windows[owners]
        .with_columns(scan=order[found], time=scans.rt[order[found]])
        .filter(pl.col("time").is_between("start", "end"))
        .sort("feature", "scan")
    )
    yield _points(taken, SCANS, taken["time"].to_numpy(), np.ones(taken.height))
    often = taken.filter(pl.len().over("feature") >= LEAST_SAMPLES)
    pairs = ions.join(
        often.select("feature", "scan", "time"), "feature", maintain_order="left_right"
    )
    # With scans numbered in place of timed, a chromatogram of one point reads one scan.
    numbered = replace(scans, rt=np.arange(len(scans), dtype=np.float64))
    numbers = pairs["scan"].cast(pl.Float64).to_numpy()
    heights = extract(numbered, pairs["mz"].to_numpy(), in_ms2, numbers, numbers).intensity
    yield _points(pairs, SAMPLED, pairs["time"].to_numpy(), heights)


def traces_of(
    evidence: Evidence, features: pl.Series, peaks: pl.DataFrame, tolerance: Tolerance
) -> pl.DataFrame:
    """One row a trace: `feature`, `kind`, `mz`, and lists of `rt` and `intensity`.

    `peaks` are labelled peaks; the tallest of each reading are traced.
    """
    run, parts = evidence.acquisition, [pl.DataFrame(schema=_POINTS)]
    if run is not None and evidence.rt_window and run.mode != "infusion":
        reach = REACH * max(evidence.rt_window, 3 * run.survey.cycle)
        windows = evidence.features.with_row_index("feature")[features].drop_nulls("rt")
        windows = windows.select(
            "feature", "mz", start=pl.col("rt") - reach, end=pl.col("rt") + reach
        )
        tall = pl.col("intensity").rank("ordinal", descending=True).over("row") <= FRAGMENTS_SHOWN
        ions = peaks.filter(tall).select("feature", "mz").unique(maintain_order=True)
        ions = ions.join(windows.rename({"mz": "precursor"}), "feature", maintain_order="left")
        tolerance = evidence.tolerances.get("ms1.mz_tolerance", tolerance)
        parts.append(_extracted(run.survey, windows, PRECURSOR, tolerance))
        if run.mode == "dda":
            in_ms2 = tolerance.covering(evidence.tolerances.get("fragment_tolerance", tolerance))
            parts += _sampled(run, windows, ions, tolerance, in_ms2)
        else:
            in_ms2 = evidence.tolerances.get("ms2.mz_tolerance", tolerance)
            parts.append(_continuous(run, ions, in_ms2))
    traces = pl.concat(parts).group_by("feature", "kind", "mz", maintain_order=True)
    return traces.agg("rt", "intensity").filter(pl.col("intensity").list.max() > 0)
