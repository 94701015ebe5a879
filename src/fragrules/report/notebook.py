"""How a result shows itself in a notebook: plain HTML, with no script."""

from collections.abc import Sequence

import polars as pl

from fragrules.report import overview
from fragrules.report.page import template
from fragrules.report.run import Named, headline
from fragrules.report.table import ANNOTATION_COLUMNS, Column

ROWS_SHOWN = 10


def _cell(value: object, digits: int | None) -> str:
    if value is None or digits is None:
        return "" if value is None else str(value)
    return f"{value:.{digits}f}" if digits >= 0 else f"{value:.{-digits}g}"


def summary_html(
    facts: list[tuple[str, str]],
    warnings: Sequence[str],
    caption: str,
    rows: pl.DataFrame,
    columns: Sequence[Column],
    counts: pl.DataFrame | None = None,
) -> str:
    shown = [c for c in columns if c.key in rows.columns and rows[c.key].count()]
    cells = [
        [_cell(row[column.key], column.digits) for column in shown]
        for row in rows.head(ROWS_SHOWN).iter_rows(named=True)
    ]
    return template("notebook.html").render(
        facts=facts,
        warnings=warnings,
        classes=[] if counts is None else counts.select("class", "total").rows(),
        caption=caption,
        titles=[column.title for column in shown],
        cells=cells,
    )


def result_html(result: Named) -> str:
    best = overview.surest(overview.best_names(result.annotations))
    return summary_html(
        headline(result.lipids, result.annotations, result.features.height),
        result.warnings,
        "The names with the best scores. All are in .annotations.",
        best.sort("score", descending=True, nulls_last=True, maintain_order=True),
        ANNOTATION_COLUMNS,
        overview.count_classes(best),
    )
