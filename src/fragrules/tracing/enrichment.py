"""Turns measured isotopologues into the tables of a tracing experiment."""

import numpy as np
import polars as pl

from fragrules.base.arrays import offsets_of, pairs_near
from fragrules.base.errors import FragrulesError
from fragrules.model.notes import Notes
from fragrules.tracing.abundance import corrected_shares, correction_matrix
from fragrules.tracing.isotopologues import TABLE_WIDTH, Measured, Method
from fragrules.tracing.targets import Target

Measurements = list[tuple[int, str, str | None, Measured]]
"""A target's index, a sample, its group, and what was measured."""

POOR_FIT = 0.1
NOTABLE = 0.02
"""An isotopologue that may be another target's is flagged if it has this share of the signal."""

_SCHEMA = {
    "target": pl.Int32, "name": pl.String, "adduct": pl.String, "feature_id": pl.String,
    "sample": pl.String, "group": pl.String, "mz": pl.Float64, "rt": pl.Float64,
    "sites": pl.Int32, "intensity": pl.Float64, "enrichment": pl.Float64, "labelled": pl.Float64,
    "residual": pl.Float64,
}  # fmt: skip


def _overlaps(targets: list[Target], times: pl.DataFrame, method: Method) -> pl.DataFrame:
    """The isotopologues at which another coeluting target has its M+0."""
    rt = np.full(len(targets), np.nan)
    rt[times["target"].to_numpy() - 1] = times["rt"].to_numpy()
    mz, width = map(np.concatenate, zip(*map(method.windows, targets), strict=True))
    counts = [target.sites + 1 for target in targets]
    owner, firsts = np.repeat(np.arange(len(targets)), counts), offsets_of(counts)[:-1]
    rows, other = pairs_near(mz[firsts], rt, mz, rt[owner], width, TABLE_WIDTH / 2)
    labels, signs = rows - firsts[owner[rows]], np.sign([target.charge for target in targets])
    clash = (labels > 0) & (signs[other] == signs[owner[rows]])
    pairs = {"target": owner[rows][clash] + 1, "labels": labels[clash]}
    return pl.DataFrame(pairs).cast(pl.Int32).unique()


def _with_flags(
    summary: pl.DataFrame, detail: pl.DataFrame, overlaps: pl.DataFrame
) -> pl.DataFrame:
    shared = detail.filter(pl.col("fraction") >= NOTABLE).join(overlaps, ["target", "labels"])
    ends = detail.filter(
        pl.col("intensity") > 0,
        (pl.col("labels") == 0) | (pl.col("labels") == pl.col("labels").max().over("target")),
    )
    marks = shared.select("target", "sample", overlap=True).unique()
    tests = {
        "not_found": pl.col("intensity") == 0,
        "poor_fit": pl.col("residual") > POOR_FIT,
        "overlap": pl.col("overlap"),
        "unanchored": (pl.col("intensity") > 0) & ~pl.col("target").is_in(ends["target"].implode()),
    }
    texts = [pl.when(test).then(pl.lit(name)) for name, test in tests.items()]
    flags = pl.concat_str(texts, separator=",", ignore_nulls=True).replace("", None)
    marked = summary.join(marks, ["target", "sample"], "left", maintain_order="left")
    return marked.with_columns(flags=flags).drop("overlap")


def tracing_tables(
    targets: list[Target], measurements: Measurements, method: Method, notes: Notes
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The tables `enrichment` and `isotopologues`."""
    if not measurements:
        raise FragrulesError("no target has the polarity of the runs")
    rows, parts = [], []
    for index, sample, group, (rt, intensity, coelution) in measurements:
        target = targets[index]
        matrix = correction_matrix(target.ion, target.sites, method.tracer)
        shares, residual = corrected_shares(intensity, matrix)
        labels = np.arange(target.sites + 1)
        rows.append((
            index + 1, target.name, target.adduct, target.feature_id, sample, group, target.mz, rt,
            target.sites, intensity.sum(), labels @ shares / target.sites, 1 - shares[0], residual,
        ))  # fmt: skip
        fraction = intensity / (intensity.sum() or np.nan)
        parts.append((labels, method.masses(target), intensity, coelution, fraction, shares))
    rounded = {"mz": 5, "rt": 2, "intensity": 1, "coelution": 3}

    def tidy(table: pl.DataFrame) -> pl.DataFrame:
        numbers = table.select(pl.col(pl.Float64)).columns
        return table.with_columns(
            pl.col(n).fill_nan(None).round(rounded.get(n, 5)) for n in numbers
        )

    summary = tidy(pl.DataFrame(rows, _SCHEMA, orient="row"))
    names = ("labels", "mz", "intensity", "coelution", "fraction", "corrected")
    values = dict(zip(names, map(np.concatenate, zip(*parts, strict=True)), strict=True))
    owner = np.repeat(np.arange(summary.height), summary["sites"].to_numpy() + 1)
    detail = summary.select("target", "name", "adduct", "sample", "group")[owner].hstack(
        tidy(pl.DataFrame(values).cast({"labels": pl.Int32}))
    )
    times = summary.drop_nulls("rt").group_by("target").agg(pl.col("rt").median())
    if absent := [t.name for n, t in enumerate(targets, 1) if n not in times["target"]]:
        notes.warnings.append(
            f"{len(absent)} targets are in no sample: {', '.join(absent[:10])}; "
            f"check their times, and whether {method.tolerance} is wide enough"
        )
    return _with_flags(summary, detail, _overlaps(targets, times, method)), detail
