"""Counts and charts of a whole table of annotations."""

import numpy as np
import polars as pl

from fragrules.chem.levels import LEVELS
from fragrules.model.tables import CONFIDENT, REJECTED, RIVAL, TENTATIVE
from fragrules.report.chart import NEUTRAL, TIME, Chart, Series, style, styles

LEVEL_COLOURS = dict(zip(LEVELS[::-1], ("#08306B", "#2B7BBA", "#89BEDC", "#D5D9DE"), strict=True))
OTHER_LEVEL_COLOUR = "#E69F00"
CLASSES_IN_LEGEND = 20
NO_CLASS = "no class"


def best_names(annotations: pl.DataFrame) -> pl.DataFrame:
    """The first name that stands of each feature. `row` is its row in the table."""
    table = annotations.with_row_index("row").filter(pl.col("name").is_not_null())
    table = table.filter(~pl.col("status").is_in([RIVAL, REJECTED]))
    # A study's `source` is where a name scored best, and does not tell features apart.
    keys = ["feature_id"] if "n_runs" in table.columns else ["source", "feature_id"]
    keys = [key for key in keys if key in table.columns]
    return table.unique(keys, keep="first", maintain_order=True).with_columns(
        pl.col("class").fill_null(NO_CLASS), pl.col("level").fill_null("unstated")
    )


def surest(best: pl.DataFrame) -> pl.DataFrame:
    """The confident names, or if there is none, the tentative ones."""
    confident = best.filter(status=CONFIDENT)
    return confident if confident.height else best.filter(status=TENTATIVE)


def _by_count(values: pl.Series) -> list[str]:
    counts = values.value_counts().sort("count", values.name, descending=[True, False])
    return counts[values.name].to_list()


def count_classes(best: pl.DataFrame) -> pl.DataFrame:
    """One row a class, the largest first, and one column a level, the most detailed first."""
    present = set(best["level"])
    levels = [name for name in LEVEL_COLOURS if name in present]
    levels += sorted(present - set(levels))
    return (
        best.group_by("class")
        .agg(*((pl.col("level") == name).sum().alias(name) for name in levels), total=pl.len())
        .sort("total", "class", descending=[True, False])
    )


def class_points(best: pl.DataFrame, x: str, y: str) -> list[Series]:
    named = styles(_by_count(best["class"])[:CLASSES_IN_LEGEND])
    parts = [(name, own, best.filter(pl.col("class") == name)) for name, own in named.items()]
    rest = best.filter(~pl.col("class").is_in(list(named)))
    return [
        Series(
            name, "points", part[x].to_numpy(), part[y].to_numpy(), own, rows=part["row"].to_numpy()
        )
        for name, own, part in [*parts, ("other classes", NEUTRAL, rest)]
        if part.height
    ]


def map_chart(best: pl.DataFrame) -> Chart:
    """Without any retention times, the score takes their place."""
    timed = best["rt"].count() > 0 or not best.height
    across, label = ("rt", TIME) if timed else ("score", "Score")
    placed = best.drop_nulls([across, "mz"])
    chart = Chart("Best names by class", label, "m/z")
    if not timed:
        chart.note = "The input has no retention times."
    elif placed.height < best.height:
        chart.note = f"{best.height - placed.height} without a retention time are left out."
    chart.series += class_points(placed, across, "mz")
    return chart


def mass_error_chart(best: pl.DataFrame) -> Chart:
    """Names by mass alone are left out where there are others: many of them are chance."""
    supported = best.filter(pl.col("level") != "precursor")
    errors = (supported if supported.height else best)["ppm"].drop_nulls().drop_nans().to_numpy()
    chart = Chart("Precursor mass error", "Error (ppm)", "Features", from_zero=True)
    if len(errors):
        reach = max(float(np.abs(errors).max()), 1.0)
        counts, edges = np.histogram(errors, 31, (-reach, reach))
        chart.series.append(Series("", "bars", (edges[1:] + edges[:-1]) / 2, counts, style(0)))
        low, middle, high = np.percentile(errors, [25, 50, 75]).round(1) + 0.0  # no -0.0
        chart.note = f"Median {middle:+.1f} ppm; half lie from {low:+.1f} to {high:+.1f} ppm."
        if 0 < supported.height < best.height:
            chart.note += " Names by mass alone are left out."
    return chart
