"""Every rule's outcome for a reading, from the same kernel that decided it."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, Records
from fragrules.engine import layout as lay
from fragrules.engine.match import retrace
from fragrules.engine.search import Search
from fragrules.engine.tables import describe_steps
from fragrules.model.tables import ppm

_DEMANDS = {
    lay.ORDINARY: "optional",
    lay.REQUIRED: "required",
    lay.EXCLUDING: "excluding",
    lay.SUPPORTING: "supporting",
    lay.AGAINST: "against",
}


def _nearest_peaks(found: Search, features: Ints, wanted: Floats) -> Ints:
    """The row of each feature's fragment that is nearest to an m/z; -1 if there is none."""
    mz, records = found.spectra.mz, found.spectra.records.take(features)
    if not len(mz):
        return np.full(len(features), -1)
    low, high = records["start"].copy(), records["stop"].copy()
    while np.any(low < high):
        middle = (low + high) // 2
        below = (low < high) & (mz[np.minimum(middle, len(mz) - 1)] < wanted)
        low, high = np.where(below, middle + 1, low), np.where(below, high, middle)
    left = np.clip(low - 1, records["start"], None).clip(0, len(mz) - 1)
    right = np.minimum(low, records["stop"] - 1).clip(0)
    nearest = np.where(np.abs(mz[left] - wanted) <= np.abs(mz[right] - wanted), left, right)
    return np.where(records["stop"] > records["start"], nearest, -1)


def outcomes_of(found: Search, candidates: Records, placements: Ints) -> pl.DataFrame:
    """One row a rule and candidate. `row` counts the candidates.

    `depth` is 0 for a rule as listed and more for its members. `holds` says whether the ion or
    condition is there, and `passed` whether that is as the rule wants. `mz` is the matched peak
    or, where there is none, the nearest one.
    """
    program = found.program
    steps = retrace(program, found.spectra, candidates, placements, matches_only=False)
    described = describe_steps(steps, candidates, placements, program)
    features = candidates["feature"][steps["reading"]]
    rows, missed = steps["peak"].copy(), (steps["peak"] < 0) & ~np.isnan(steps["mz"])
    rows[missed] = _nearest_peaks(found, features[missed], steps["mz"][missed])
    peaks = pl.Series(rows).replace(-1, None)
    nodes, spectra, fragments = program.nodes, found.spectra.records, found.evidence.fragments
    depths, above = np.zeros(len(nodes), np.int32), nodes["parent"]
    while np.any(above >= 0):
        depths, above = depths + (above >= 0), np.where(above >= 0, nodes["parent"][above], -1)
    node, holds = steps["node"].astype(np.int64), steps["state"] == lay.HELD
    roles, base_peak = nodes["role"][node], spectra["base_peak"][features]
    top_share = spectra["top_fragment"][features] / np.maximum(base_peak, 1e-30)
    least = np.maximum(nodes["min_share"][node], nodes["min_fragment_share"][node] * top_share)
    table = described.with_columns(
        row=steps["reading"].copy(),
        depth=depths[node],
        demand=pl.Series(roles).replace_strict(_DEMANDS, return_dtype=pl.String),
        holds=holds,
        passed=holds != np.isin(roles, (lay.EXCLUDING, lay.AGAINST)),
        mz=fragments["mz"].gather(peaks),
        intensity=fragments["intensity"].gather(peaks).cast(pl.Float64),
        base_peak=base_peak,
        min_percent=100 * least,
    ).filter(nodes["kind"][node] != lay.BASE_PEAK)
    return table.select(
        "row", "role", "chain", "depth", "rule", "demand", "holds", "passed",
        pl.col("expected_mz").round(4), pl.col("mz").round(4),
        ppm("mz", "expected_mz").alias("ppm"), "intensity",
        (100 * pl.col("intensity") / pl.col("base_peak")).round(2).alias("percent"), "min_percent",
    )  # fmt: skip


def rule_outcomes(found: Search, rows: Sequence[int] | Ints | None = None) -> pl.DataFrame:
    """`outcomes_of` for rows of `found.table`, or all of them; `row` is the row of that table."""
    chosen = np.arange(found.table.height) if rows is None else np.asarray(rows, np.int64)
    readings = found.table["reading"].to_numpy()[chosen]
    table = outcomes_of(found, *found.matches.placed(readings))
    return table.with_columns(row=pl.Series(chosen).gather(table["row"]))
