"""Packs what a click on an annotation shows: one row of nested lists for each feature."""

import polars as pl

from fragrules.base.threads import in_threads
from fragrules.chem.tolerance import Tolerance
from fragrules.model.annotated import Annotated
from fragrules.report import spectra
from fragrules.report.traces import TRACE_TOLERANCE, traces_of

PEAKS_IN_ALL = 600_000
PEAKS_PER_SPECTRUM = (60, 400)
READINGS_PER_FEATURE = 12


def peak_limit(features: int) -> int:
    """How many unmatched peaks each spectrum keeps, so that the file stays small."""
    least, most = PEAKS_PER_SPECTRUM
    return min(most, max(least, PEAKS_IN_ALL // max(features, 1)))


def _whole(values: pl.Expr, per_unit: int) -> pl.Expr:
    return (values * per_unit).round().cast(pl.Int64)


def steps(values: pl.Expr, per_unit: int) -> pl.Expr:
    """Whole differences from one value to the next, which pack far better than the values."""
    whole = _whole(values, per_unit)
    return whole - whole.shift(1, fill_value=0)


def shares(values: pl.Expr, of: int) -> pl.Expr:
    return (of * values / values.max()).fill_nan(0).round().cast(pl.Int32)


def _nested(table: pl.DataFrame, key: str, name: str) -> pl.DataFrame:
    """For each key, one struct of lists."""
    lists = table.sort(key, maintain_order=True).group_by(key).all()
    return lists.select(key, pl.struct(pl.exclude(key)).alias(name))


def _spectra(run: Annotated, features: pl.Series, limit: int) -> pl.DataFrame:
    offsets, chosen = run.evidence.fragment_offsets(), features.to_numpy()
    counts = pl.DataFrame({"feature": features, "count": offsets[chosen + 1] - offsets[chosen]})
    peaks = spectra.spectra_of(run.evidence, chosen, limit)
    height = pl.col("intensity").cast(pl.Float64)
    packed = peaks.group_by("feature").agg(
        mz=steps(pl.col("mz"), 10_000),
        share=shares(height, 1000),
        top=height.max().round_sig_figs(4),
    )
    return packed.join(counts, "feature").select(
        "feature", spectrum=pl.struct("mz", "share", "top", "count")
    )


def _traces(found: pl.DataFrame) -> pl.DataFrame:
    # Steps through all points at once take a third of the time of steps list by list.
    points = found.select("rt", "intensity").with_row_index("trace").explode("rt", "intensity")
    rt, goes_on = pl.col("rt"), pl.col("trace").diff() == 0
    packed = points.set_sorted("trace").select(
        "trace",
        rt=pl.when(goes_on).then(steps(rt, 100)).otherwise(_whole(rt, 100)),
        share=shares(pl.col("intensity"), 100).over("trace"),
    )
    lists = packed.group_by("trace", maintain_order=True).all()
    top = pl.col("intensity").list.max().round_sig_figs(3)
    trace = pl.struct("kind", pl.col("mz").round(4), lists["rt"], lists["share"], top=top)
    return found.select("feature", traces=trace).group_by("feature").agg("traces")


def _readings(readings: pl.DataFrame, peaks: pl.DataFrame, outcomes: pl.DataFrame) -> pl.DataFrame:
    labels = peaks.select(
        "row", pl.col("mz").round(4), pl.col("intensity").round_sig_figs(4), "label", "of_chain",
        pl.col("coelution").round(2),
    )  # fmt: skip
    rules = outcomes.with_columns(
        pl.col("holds", "passed").cast(pl.Int8), pl.col("depth").cast(pl.Int32)
    )
    return (
        readings.select("row", "feature", "table_row")
        .join(_nested(labels, "row", "peaks"), "row", "left", maintain_order="left")
        .join(_nested(rules, "row", "rules"), "row", "left", maintain_order="left")
        .select("feature", readings=pl.struct("peaks", "rules", row="table_row"))
        .group_by("feature", maintain_order=True)
        .agg("readings")
    )


def feature_details(
    run: Annotated,
    readings: pl.DataFrame,
    limit: int,
    tolerance: Tolerance = TRACE_TOLERANCE,
    outcomes: pl.DataFrame | None = None,
) -> pl.DataFrame:
    """`feature`, `mode`, `precursor`, `spectrum`, `traces` and `readings`, in the readings' order.

    `readings` are rows of `readings_of`, with the `table_row` at which the page lists each.
    """
    readings = readings.filter(pl.int_range(pl.len()).over("feature") < READINGS_PER_FEATURE)
    features = readings["feature"].unique(maintain_order=True)
    ions = spectra.matched_ions(run, readings)
    peaks = spectra.labelled_peaks(ions)

    def explained() -> pl.DataFrame:
        own = spectra.outcomes_by_row(run, readings, ions) if outcomes is None else outcomes
        return _readings(readings, peaks, own)

    def traced() -> pl.DataFrame:
        return _traces(traces_of(run.evidence, features, peaks, tolerance))

    def drawn() -> pl.DataFrame:
        return _spectra(run, features, limit)

    details, traces, spectrum = in_threads(lambda part: part(), [explained, traced, drawn])
    return (
        details.with_columns(
            mode=pl.lit(run.evidence.mode),
            precursor=run.evidence.features["mz"].gather(features).round(4),
        )
        .join(spectrum, "feature", "left", maintain_order="left")
        .join(traces, "feature", "left", maintain_order="left")
    )
