"""The report of a `TraceResult`."""

from typing import TYPE_CHECKING

import polars as pl

from fragrules.report.chart import Chart, Series, styles
from fragrules.report.page import Page
from fragrules.report.table import Column, Table

if TYPE_CHECKING:
    from fragrules.tracing.result import TraceResult

MAX_ROWS = 50_000
_KEYS = ("target", "sample")
_COLUMNS = (
    Column("name", "Name"),
    Column("adduct", "Adduct"),
    Column("target", "Target", 0),
    Column("sample", "Sample", filter="choice"),
    Column("group", "Group", filter="choice"),
    Column("mz", "m/z", 4),
    Column("rt", "RT (s)", 1),
    Column("intensity", "Intensity", -3),
    Column("enrichment", "Enrichment", 3, "at least"),
    Column("labelled", "Labelled share", 3),
    Column("residual", "Residual", 3),
    Column("flags", "Flags", filter="list"),
)


def _enrichment_chart(rows: pl.DataFrame) -> Chart:
    found = rows.with_row_index("row").drop_nulls("enrichment")
    found = found.with_columns(pl.col("group").fill_null("no group"))
    chart = Chart("Enrichment by group", "Target number", "Enrichment (%)", from_zero=True)
    for name, style in styles(found["group"]).items():
        own = found.filter(group=name)
        x, y = own["target"].to_numpy(), 100 * own["enrichment"].to_numpy()
        chart.series.append(Series(name, "points", x, y, style, rows=own["row"].to_numpy()))
    return chart


def trace_page(result: "TraceResult") -> Page:
    rows, notes = result.enrichment.head(MAX_ROWS), [*result.notes]
    if rows.height < result.enrichment.height:
        notes.append(f"This page holds the first {MAX_ROWS:,} rows of enrichment.tsv.")
    percents = (pl.col("fraction", "corrected").fill_null(0) * 100).round(2)
    shares = result.isotopologues.group_by(_KEYS).agg(percents)
    details = rows.select(_KEYS).join(shares, _KEYS, "left", maintain_order="left")
    cells = rows.select(column.key for column in _COLUMNS).with_row_index("detail")
    facts = [(result.enrichment[key].n_unique(), f"{key}s") for key in _KEYS]
    return Page(
        "Isotope tracing",
        [(f"{count:,}", text) for count, text in facts],
        notes,
        [*(f"sample {n} failed: {cause}" for n, cause in result.failed.items()), *result.warnings],
        Table(cells, _COLUMNS, rows["enrichment"].arg_max(), "Nothing was traced."),
        details.select(isotopologues=pl.struct("fraction", "corrected")),
        [_enrichment_chart(rows)],
        settings=result.record.get("trace", {}) | result.record["settings"],
    )
