"""The chromatograms of precursors and their matched fragments."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, pairs_near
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
_TRACES = pl.Schema({
    "feature": pl.UInt32(), "kind": pl.Int8(), "mz": pl.Float64(), "rt": pl.List(pl.Float64),
    "intensity": pl.List(pl.Float64),
})  # fmt: skip
_TOP = pl.col("intensity").list.max()


def trace_tolerance(record: Mapping[str, Any]) -> Tolerance:
    """The width with which the peaks of a run were traced."""
    stated = record.get("settings", {}).get("ms1", {}).get("mz_tolerance")
    return parse_measurable(stated) if stated else TRACE_TOLERANCE


def _traces(
    ions: pl.DataFrame, kind: int, owners: Ints, rt: Floats, heights: Floats
) -> pl.DataFrame:
    """One row for each of the `ions` that has signal. The points' `owners` ascend."""
    points = pl.DataFrame({"ion": owners, "rt": rt, "intensity": heights.astype(np.float64)})
    lists = points.set_sorted("ion").group_by("ion", maintain_order=True).all()
    traces = lists.hstack(ions.select("feature", "mz")[lists["ion"]]).with_columns(kind=kind)
    return traces.select(*_TRACES).cast(_TRACES).filter(_TOP > 0)


def _extracted(scans: Scans, ions: pl.DataFrame, kind: int, tolerance: Tolerance) -> pl.DataFrame:
    mz, starts, ends = (ions[name].to_numpy() for name in ("mz", "start", "end"))
    found = extract(scans, mz, tolerance, starts, ends)
    owners = np.repeat(np.arange(len(mz)), np.diff(found.offsets))
    return _traces(ions, kind, owners, found.rt, found.intensity)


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
    seen = pl.concat([_TRACES.to_frame(), *parts])
    tallest = seen.select("feature", "mz", top=_TOP).with_row_index("row")
    tallest = tallest.sort("top", descending=True, maintain_order=True)
    seen = seen[tallest.unique(["feature", "mz"], keep="first")["row"].sort()]
    unseen = ions.join(seen, ["feature", "mz"], "anti", maintain_order="left")
    return pl.concat([seen, _extracted(run.survey, unseen, FRAGMENT, tolerance)])


def _sampled(
    run: Acquisition,
    windows: pl.DataFrame,
    ions: pl.DataFrame,
    tolerance: Tolerance,
    in_ms2: Tolerance,
) -> Iterator[pl.DataFrame]:
    rt, precursor = np.array([(scan.rt, scan.precursor) for scan in run.dependent]).reshape(-1, 2).T
    mz, start, end = (windows[name].to_numpy() for name in ("mz", "start", "end"))
    width = np.maximum(tolerance.at(mz), SCAN_TOLERANCE.at(mz))
    owners, found = pairs_near(precursor, rt, mz, start, width, np.max(end - start, initial=0))
    taken = (
        windows[owners]
        .with_columns(window=owners, scan=found, time=rt[found])
        .filter(pl.col("time").is_between("start", "end"))
        .sort("window", "scan")
    )
    owners, times = taken["window"].to_numpy(), taken["time"].to_numpy()
    yield _traces(windows, SCANS, owners, times, np.ones(taken.height))
    often = taken.filter(pl.len().over("window") >= LEAST_SAMPLES)
    pairs = ions.with_row_index("ion").join(
        often.select("feature", "scan", "time"), "feature", maintain_order="left_right"
    )
    read, numbers = np.unique(pairs["scan"].to_numpy(), return_inverse=True)
    scans = Scans.of([run.dependent[row] for row in read])
    # With scans numbered in place of timed, a chromatogram of one point reads one scan.
    numbered, at = replace(scans, rt=np.arange(len(read), dtype=np.float64)), numbers.astype(float)
    heights = extract(numbered, pairs["mz"].to_numpy(), in_ms2, at, at).intensity
    yield _traces(ions, SAMPLED, pairs["ion"].to_numpy(), pairs["time"].to_numpy(), heights)


def traces_of(
    evidence: Evidence, features: pl.Series, peaks: pl.DataFrame, tolerance: Tolerance
) -> pl.DataFrame:
    """One row a trace: `feature`, `kind`, `mz`, and lists of `rt` and `intensity`.

    `peaks` are labelled peaks; the tallest of each reading are traced.
    """
    run, parts = evidence.acquisition, [_TRACES.to_frame()]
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
    return pl.concat(parts)
