"""The report of named features."""

from collections.abc import Sequence
from typing import Protocol

import polars as pl

from fragrules.model.annotated import Annotated
from fragrules.model.record import Record
from fragrules.model.tables import ARTIFACT, CONFIDENT
from fragrules.model.unnamed import large_unnamed
from fragrules.report import overview
from fragrules.report.details import READINGS_PER_FEATURE, feature_details, peak_limit
from fragrules.report.page import Page
from fragrules.report.review import review_cells, review_data, takes_decisions
from fragrules.report.spectra import readings_of
from fragrules.report.survey import survey_charts
from fragrules.report.table import ANNOTATION_COLUMNS, Column, Table
from fragrules.report.traces import trace_tolerance

MAX_ROWS = 100_000
MAX_DETAILED_FEATURES = 8_000
MAX_DETAILED_ROWS = 40_000
_METHOD_COLUMNS = (
    Column("fcp", "Class probability", 3, "at least"),
    Column("library", "Library", filter="choice"),
    Column("ion", "Seen as"),
)
"""Those that only in-silico ranking or a library search gives."""
_FEATURE = ("source", "feature_id")
_READING = (*_FEATURE, "name", "class", "adduct", "rank")


class Named(Protocol):
    annotations: pl.DataFrame
    features: pl.DataFrame
    lipids: pl.DataFrame
    runs: Sequence[Annotated]
    notes: list[str]
    warnings: list[str]
    record: Record


def title_of(sources: Sequence[str]) -> str:
    if len(sources) > 2:
        return f"{sources[0]} and {len(sources) - 1} more"
    return " and ".join(sources) or "No input"


def headline(
    lipids: pl.DataFrame, annotations: pl.DataFrame, features: int
) -> list[tuple[str, str]]:
    confident = lipids.filter(status=CONFIDENT)
    facts = [
        (confident.height, "confident lipids"),
        (confident["class"].n_unique(), "classes among them"),
        (lipids.height - confident.height, "tentative lipids"),
        (annotations.filter(status=ARTIFACT).n_unique(_FEATURE), "artifacts"),
        (features, "features"),
    ]
    return [(f"{count:,}", text) for count, text in facts if count or text == "confident lipids"]


def showcase(best: pl.DataFrame) -> int | None:
    """The row that the page opens with: the best score among confident names without a flag."""
    merits = pl.col("status") == CONFIDENT, pl.col("flags").is_null(), "score"
    ranked = best.sort(*merits, descending=True, nulls_last=True, maintain_order=True)
    return ranked["row"][0] if ranked.height else None


def _listed(annotations: pl.DataFrame) -> pl.DataFrame:
    """If there are too many rows, those of best rank and score, in their order."""
    if annotations.height <= MAX_ROWS:
        return annotations
    ranked = annotations.with_row_index("row").sort(
        "rank", "score", "row", descending=[False, True, False], nulls_last=True
    )
    return ranked.head(MAX_ROWS).sort("row").drop("row")


def _worth_details(rows: pl.DataFrame) -> pl.DataFrame:
    """The features with the best scores, as many as the file has room for."""
    features = rows.group_by(_FEATURE, maintain_order=True).agg(
        pl.col("score").max(), readings=pl.len().clip(0, READINGS_PER_FEATURE)
    )
    ranked = features.sort("score", descending=True, nulls_last=True, maintain_order=True)
    fitting = ranked.filter(pl.col("readings").cum_sum() <= MAX_DETAILED_ROWS)
    return fitting.head(MAX_DETAILED_FEATURES).select(_FEATURE)


def _details(result: Named, rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series]:
    """The details, and for each row its place among them."""
    chosen = _worth_details(rows)
    wanted = rows.select(_READING).with_row_index("table_row").join(chosen, _FEATURE, "semi")
    wanted = wanted.sort("table_row").unique(_READING, keep="first")
    parts = []
    for run in result.runs:
        readings = readings_of(run).drop_nulls("feature")
        readings = readings.join(wanted, _READING, nulls_equal=True, maintain_order="left")
        if readings.height:
            tolerance = trace_tolerance(result.record)
            own = feature_details(run, readings, peak_limit(chosen.height), tolerance)
            ids = run.evidence.features["feature_id"].gather(own["feature"])
            parts.append(own.with_columns(source=pl.lit(readings["source"][0]), feature_id=ids))
    if not parts:
        return pl.DataFrame(), pl.Series([None] * rows.height, dtype=pl.UInt32)
    details = pl.concat(parts, how="vertical_relaxed").unique(
        _FEATURE, keep="first", maintain_order=True
    )
    places = details.select(_FEATURE).with_row_index("detail")
    found = rows.select(_FEATURE).join(places, _FEATURE, "left", maintain_order="left")
    return details.drop("feature", *_FEATURE), found["detail"]


def run_page(result: Named) -> Page:
    rows, notes = _listed(result.annotations), [*result.notes]
    if rows.height < result.annotations.height:
        notes.append(f"The table and the map hold the best {MAX_ROWS:,} rows of annotations.tsv.")
    best, listed = overview.best_names(result.annotations), overview.best_names(rows)
    sources = list(dict.fromkeys(run.evidence.source for run in result.runs))
    sources = sources or rows["source"].unique(maintain_order=True).to_list()
    columns = [*ANNOTATION_COLUMNS]
    columns[-4:-4] = _METHOD_COLUMNS
    if len(sources) > 1:
        columns.append(Column("source", "File", filter="choice"))
    details, places = _details(result, rows)
    cells = rows.select(
        *(c.key for c in columns if c.key in rows.columns), "species", "formula", detail=places
    )
    if takes_decisions(result.record):
        cells = cells.hstack(review_cells(rows, result.features, [*_FEATURE]))
    table = Table(cells, columns, showcase(listed))
    if details.height and places.null_count():
        table.no_detail = (
            f"To keep this file small, only the {details.height:,} features with the best scores "
            "have their spectra here. evidence.tsv has the matched fragments of all."
        )
        notes.append(table.no_detail)
    is_infused = {run.evidence.mode for run in result.runs} == {"infusion"}
    maps = survey_charts(listed, result.features) if is_infused else [overview.map_chart(listed)]
    return Page(
        title_of(sources),
        headline(result.lipids, result.annotations, result.features.height),
        notes,
        result.warnings,
        table,
        details,
        [*maps, overview.mass_error_chart(best)],
        overview.count_classes(overview.surest(best)),
        result.record.get("settings", {}),
        review_data(result.record),
        unnamed=large_unnamed(result.runs, result.annotations).to_dicts(),
    )
