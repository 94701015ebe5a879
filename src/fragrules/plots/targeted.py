"""Figures of SRM peaks."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fragrules.base.arguments import public
from fragrules.base.errors import ArgumentError, FragrulesError, suggest
from fragrules.report.drawing import draw_chart, figure_of, new_figure, plain

if TYPE_CHECKING:
    from fragrules.targeted import PeakResult

_NEAR = 0.5
"""In m/z."""


@public
def transition(
    result: "PeakResult", which: str | tuple[float, float], *, ax: Axes | None = None
) -> Figure:
    """A transition's peaks against the model. Name it by an identity on it, or by (Q1, Q3).

    `ax` takes the first of its charts.
    """
    from fragrules.targeted import PeakResult
    from fragrules.targeted.transitions import Transitions  # loads the classifier

    if not isinstance(result, PeakResult):
        raise ArgumentError(f"result must be a result of targeted, not a {type(result).__name__}")
    transitions = Transitions(result)
    peaks = transitions.peaks
    if isinstance(which, str):
        labels = {it.label: n for n, known in transitions.identities.items() for it in known}
        if which not in labels:
            raise FragrulesError(f'the model has no "{which}"; {suggest(which, labels)}')
        fitting = peaks.filter(transition=labels[which])
    else:
        distance = pl.max_horizontal(
            (pl.col("q1") - which[0]).abs(), (pl.col("q3") - which[1]).abs()
        )
        fitting = peaks.filter(distance <= _NEAR).sort(distance, maintain_order=True)
    if not fitting.height:
        raise FragrulesError(f"no peak lies on the transition of {which}")
    charts = transitions.charts(peaks.filter(transition=fitting["transition"][0]))
    if ax is not None:
        return figure_of(charts[0], ax=ax)
    figure = new_figure(7, 0.5 + 3 * len(charts))
    for axes, chart in zip(
        np.ravel(figure.subplots(len(charts), sharex=True)), charts, strict=True
    ):
        draw_chart(axes, chart if chart is charts[0] else replace(chart, title=""))
        axes.label_outer()
    figure.supxlabel(plain(" ".join(chart.note for chart in charts)), fontsize=8, wrap=True)
    return figure
