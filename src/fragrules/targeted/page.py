"""The report of SRM peaks, with or without their identities."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from fragrules.report.chart import Chart, Series, style
from fragrules.report.notebook import summary_html
from fragrules.report.page import Page, chart_data
from fragrules.report.run import title_of
from fragrules.report.table import Column, Table
from fragrules.targeted.transitions import (
    ARTIFACT,
    ASSIGNED,
    MINUTES,
    STATUS_STYLES,
    UNASSIGNED,
    Transitions,
)

if TYPE_CHECKING:
    from fragrules.targeted.results import PeakResult

MAX_ROWS = 100_000
POINTS_ON_MAP = 15_000
_COUNTED = {
    ASSIGNED: "assigned",
    ARTIFACT: "artifacts without a name",
    UNASSIGNED: "otherwise unassigned",
}
_COLUMNS = (
    Column("name", "Name"),
    Column("status", "Status", filter="choice"),
    Column("sample", "Sample", filter="choice"),
    Column("q1", "Q1", 2),
    Column("q3", "Q3", 2),
    Column("rt_min", "RT (min)", 3),
    Column("area", "Area", -3),
    Column("posterior", "Posterior", 3, "at least"),
    Column("outcome", "Outcome", filter="choice"),
    Column("runner_up", "Runner-up"),
    Column("artifact", "Artifact", filter="choice"),
    Column("label", "Label in the input"),
)


def _rows(result: "PeakResult", peaks: pl.DataFrame) -> pl.DataFrame:
    """A column of the input that is named like one of ours, and is text, is left out."""
    given = [
        found
        for key, _, digits, *_ in _COLUMNS[2:]
        if (found := result.peaks.get_column(key, default=None)) is not None
        and found.dtype.is_numeric() == (digits is not None)
    ]
    name = pl.coalesce("identity", pl.format("{} > {}", "q1", "q3"))
    return peaks.select("status", name=name).with_columns(given)


def _facts(peaks: pl.DataFrame) -> list[tuple[str, str]]:
    statuses = dict(peaks["status"].value_counts().rows())
    counts = [(peaks[key].n_unique(), f"{key}s") for key in ("sample", "transition")]
    counts += [
        (peaks.height, "peaks"),
        *((statuses[s], text) for s, text in _COUNTED.items() if s in statuses),
    ]
    return [(f"{count:,}", text) for count, text in counts]


def _of_first_samples(peaks: pl.DataFrame, limit: int) -> pl.DataFrame:
    """Whole samples, at least one, with no more than `limit` peaks together."""
    sizes = peaks.group_by("sample", maintain_order=True).len()
    fitting = sizes.head(max(int((sizes["len"].cum_sum() <= limit).sum()), 1))
    return peaks.join(fitting, "sample", "semi", maintain_order="left")


def _map_chart(rows: pl.DataFrame) -> Chart:
    drawn = _of_first_samples(rows.with_row_index("row"), POINTS_ON_MAP)
    chart = Chart("Peaks", MINUTES, "Q1 (m/z)")
    if drawn.height < rows.height:
        chart.note = f"The first {drawn['sample'].n_unique()} samples are drawn."
    for status, look in STATUS_STYLES.items():
        if (own := drawn.filter(status=status)).height:
            x, y, places = (own[key].to_numpy() for key in ("rt_min", "q1", "row"))
            chart.series.append(Series(status, "points", x, y, look, rows=places))
    return chart


def _sample_charts(samples: pl.DataFrame) -> list[Chart]:
    def chart(title: str, y_label: str, **columns: pl.Expr) -> Chart:
        numbers, values = (
            np.arange(1.0, samples.height + 1),
            samples.select(**columns).cast(pl.Float64),
        )
        series = [
            Series(column.name, "points", numbers, column.to_numpy(), style(index))
            for index, column in enumerate(values)
        ]
        return Chart(title, "Sample number", y_label, series, "In the order of samples.tsv.")

    assigned, median = pl.col("assigned"), pl.col("median_drift_min")
    return [
        chart("Peaks by sample", "Peaks", assigned=assigned, others=pl.col("peaks") - assigned),
        chart("Retention drift", "Drift (min)", median=median, largest=pl.col("largest_drift_min")),
    ]


def targeted_page(result: "PeakResult") -> Page:
    transitions, notes = Transitions(result), [*result.notes]
    shown = _of_first_samples(transitions.peaks, MAX_ROWS)
    if shown.height < result.peaks.height:
        notes.append(
            f"This page holds the first {shown['sample'].n_unique()} samples of peaks.tsv."
        )
    rows = _rows(result, transitions.peaks)[shown["row"]]
    shown = shown.drop("row").with_row_index("row")
    parts = shown.sort("transition", "row").partition_by("transition")
    details = [json.dumps([*map(chart_data, transitions.charts(part))]) for part in parts]
    rows = rows.with_columns(detail=shown["transition"].rank("dense") - 1)
    # The transition with the most names is where the model has most to decide.
    contested = shown.select(pl.col("identity").n_unique().over("transition")).to_series()
    first = (2 * contested + shown["identity"].is_not_null()).arg_max()
    return Page(
        title_of([Path(file["path"]).name for file in result.record["inputs"]] or ["SRM peaks"]),
        _facts(transitions.peaks),
        notes,
        result.warnings,
        Table(rows, _COLUMNS, first, "There are no peaks."),
        pl.DataFrame({"charts": details}, {"charts": pl.String}),
        [_map_chart(rows), *(_sample_charts(result.samples) if hasattr(result, "samples") else ())],
        settings=result.record["settings"],
    )


def targeted_html(result: "PeakResult") -> str:
    peaks = Transitions(result).peaks
    caption = "The first peaks. All are in .peaks."
    return summary_html(_facts(peaks), result.warnings, caption, _rows(result, peaks), _COLUMNS)
