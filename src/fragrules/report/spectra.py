"""The spectra, matched peaks and rule outcomes of chosen annotations of one run."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints, expand_ranges
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence

_READING = ("feature_id", "name", "class", "adduct", "rank")
NEAR_MISS = 0.5
"""In m/z. The nearest peak to a missing ion is worth showing only within this."""


def readings_of(run: Annotated) -> pl.DataFrame:
    """The annotations with their `row`, and their `feature`, a row of the evidence."""
    features = run.evidence.features.select("feature_id").with_row_index("feature")
    return run.annotations.with_row_index("row").join(
        features.unique("feature_id", keep="first"), "feature_id", "left", maintain_order="left"
    )


def matched_ions(run: Annotated, readings: pl.DataFrame) -> pl.DataFrame:
    """The rows of evidence.tsv that belong to the readings, with their `row` and `feature`."""
    return readings.select("row", "feature", *_READING).join(
        run.matched, _READING, nulls_equal=True, maintain_order="left_right"
    )


def labelled_peaks(ions: pl.DataFrame) -> pl.DataFrame:
    """One row a reading and peak. `label` has a line for each rule that the peak satisfies."""
    rule = pl.col("rule").fill_null(pl.col("expected_mz").round(4).cast(pl.String))
    # A bare number under the measured m/z would read as a second measurement.
    rule = pl.when(rule.str.contains(r"^[\d.]+$")).then("rule " + rule).otherwise(rule)
    label = pl.concat_str(rule, " (" + pl.col("chain") + ")", ignore_nulls=True)
    return (
        ions.drop_nulls(["mz", "intensity"])
        .with_columns(label=label)
        .group_by("row", "feature", "mz", maintain_order=True)
        .agg(
            pl.col("intensity").max(),
            "label",
            pl.col("coelution").max(),
            of_chain=pl.col("chain").is_not_null().all(),
        )
        .with_columns(pl.col("label").list.unique(maintain_order=True).list.join("\n"))
    )


def spectra_of(evidence: Evidence, features: Ints, limit: int | None = None) -> pl.DataFrame:
    """`feature`, `mz` and `intensity` of the features' peaks, or of the `limit` tallest of each."""
    offsets, features = evidence.fragment_offsets(), np.sort(features)
    rows = expand_ranges(offsets[features], offsets[features + 1])[1]
    peaks = evidence.fragments.select("feature", "mz", "intensity")[rows].set_sorted("feature")
    if limit is None:
        return peaks
    return peaks.filter(
        pl.col("intensity").rank("ordinal", descending=True).over("feature") <= limit
    )


def _scales(evidence: Evidence, readings: pl.DataFrame, ions: pl.DataFrame) -> pl.DataFrame:
    """For each `row`, the `tallest` peak that is drawn and the `base_peak` of its rules."""
    peaks = spectra_of(evidence, readings["feature"].unique().to_numpy())
    of_spectrum = peaks.group_by("feature").agg(drawn=pl.col("intensity").max())
    of_ions = ions.group_by("row").agg(matched=pl.col("intensity").max())
    return (
        readings.select("row", "feature")
        .with_columns(evidence.features["base_peak"].gather(readings["feature"]))
        .join(of_spectrum, "feature", "left")
        .join(of_ions, "row", "left")
        .select("row", "base_peak", tallest=pl.max_horizontal("drawn", "matched").cast(pl.Float64))
    )


def outcomes_by_row(run: Annotated, readings: pl.DataFrame, ions: pl.DataFrame) -> pl.DataFrame:
    """Each rule's outcome by `row`, with percents on the scale of the drawn spectrum.

    Without the rule engine the matched ions stand for the rules, and have no `demand`.
    """
    outcomes = run.rule_outcomes(readings["row"].to_numpy())
    if outcomes is None:
        holds = pl.col("mz").is_not_null()
        outcomes = ions.with_columns(
            depth=0, demand=pl.lit(None, pl.String), passed=holds, holds=holds, min_percent=0.0
        )
    outcomes = outcomes.cast({"row": pl.UInt32}).join(
        _scales(run.evidence, readings, ions), "row", "left", maintain_order="left"
    )
    shown = pl.col("holds") | ((pl.col("mz") - pl.col("expected_mz")).abs() <= NEAR_MISS)
    percent = pl.col("intensity") * 100 / pl.col("tallest")
    return outcomes.select(
        "row", "role", "chain", "depth", "rule", "demand", "holds", "passed",
        pl.col("expected_mz").round(4), pl.when(shown).then(pl.col("ppm").round(1)),
        (pl.col("min_percent") * pl.col("base_peak") / pl.col("tallest")).round_sig_figs(2),
        percent=pl.when(shown).then(percent.round_sig_figs(2)),
    )  # fmt: skip
