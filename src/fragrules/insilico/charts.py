"""The ROC and score plots of a training, and its report."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from fragrules.insilico.model import Classifier
from fragrules.report.chart import GREY, Chart, Series, Style, style
from fragrules.report.table import Column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Fitted = Sequence[tuple[Classifier, pl.DataFrame]]

BINS = 25
PANELS_IN_A_ROW = 3
METRIC_COLUMNS = (
    Column("classifier", "Classifier"),
    Column("polarity", "Polarity", filter="choice"),
    Column("auc", "AUC", 3),
    Column("foreground", "Foreground scores", 0),
    Column("background", "Background scores", 0),
    Column("components", "Gammas in foreground", 0),
    Column("foreground_passing", "Foreground passing", 3),
    Column("background_passing", "Background passing", 3),
)


def roc_charts(fitted: Fitted) -> list[Chart]:
    """One for each polarity, from the probabilities of held-out scores."""
    charts: dict[str, Chart] = {}
    for classifier, scores in fitted:
        title = f"Cross-validated ROC, {classifier.polarity}"
        chart = charts.setdefault(title, Chart(title, "False positive rate", "True positive rate"))
        true = pl.col("foreground")
        steps = (
            scores.group_by("fcp").agg(x=(~true).sum(), y=true.sum()).sort("fcp", descending=True)
        )
        x, y = (np.append(0, steps[axis].cum_sum()) / steps[axis].sum() for axis in "xy")
        name = f"{classifier.name} (AUC {classifier.auc:.3f})"
        chart.series.append(Series(name, "line", x, y, style(len(chart.series))))
    return list(charts.values())


def score_chart(classifier: Classifier, scores: pl.DataFrame, min_fcp: float) -> Chart:
    """The scores' histograms as dots, under the fitted distributions."""
    edges = np.linspace(0, scores["score"].to_numpy().max() * 1.05, BINS + 1)
    grid = np.linspace(edges[1] / 2, edges[-1], 300)
    title = f"{classifier.name}, {classifier.polarity}"
    chart = Chart(title, "Fragmenter score", "Share of scores per bin", from_zero=True)
    for index, side in enumerate(("foreground", "background")):
        own = scores.filter(foreground=side == "foreground")["score"].to_numpy()
        shares = np.histogram(own, edges)[0] / len(own)
        fit = np.exp(getattr(classifier, side).log_density(grid)) * edges[1]
        centres = edges[1:] - edges[1] / 2
        chart.series += [
            Series(side, "points", centres[shares > 0], shares[shares > 0], style(index)),
            Series("", "line", grid, fit, style(index), f"{side} fit"),
        ]
    if len(cut := grid[classifier.fcp(grid) >= min_fcp][:1]):
        chart.series.append(Series(f"fcp {min_fcp:g}", "marks", cut, cut * 0, Style(GREY)))
    return chart


def figure_of(charts: Sequence[Chart]) -> "Figure":
    from fragrules.report.drawing import (
        draw_chart,  # loads matplotlib
        new_figure,
    )

    columns = min(len(charts), PANELS_IN_A_ROW)
    rows = -(-len(charts) // columns)
    figure = new_figure(5.2 * columns, 3.2 * rows)
    for place, chart in enumerate(charts, 1):
        draw_chart(figure.add_subplot(rows, columns, place), chart)
    return figure
