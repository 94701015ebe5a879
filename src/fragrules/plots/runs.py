"""Figures of a `Result`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fragrules.annotation.result import Result
from fragrules.base.errors import FragrulesError, suggest
from fragrules.batch.page import as_run
from fragrules.chem.names import spellings
from fragrules.model.annotated import Annotated
from fragrules.report import drawing, overview, spectra
from fragrules.report.drawing import figure_of, new_figure, plain
from fragrules.report.figures import Chosen, evidence_figure, spectrum_figure, traces_figure

if TYPE_CHECKING:
    from fragrules.batch import BatchResult


def _runs(result: "Result | BatchResult") -> Sequence[Annotated]:
    if isinstance(result, Result):
        return result.runs
    # A study keeps one spectrum a feature, so only that sample's names can be drawn.
    kept = result.spectra.select("source", "feature_id")
    return [
        as_run(result, result.annotations.join(kept, kept.columns, "semi", maintain_order="left"))
    ]


def _choose(
    result: "Result | BatchResult", name: str | None, feature: str | None, source: str | None
) -> Chosen:
    """Of the readings that fit, the one of best rank, and then of best score."""
    if name is None and feature is None:
        raise FragrulesError("give a lipid's name, a feature, or both")
    if not (runs := _runs(result)):
        raise FragrulesError("this result holds no spectra")
    readings = pl.concat(
        spectra.readings_of(run).with_columns(run=index) for index, run in enumerate(runs)
    )
    for column, wanted in (("source", source), ("feature_id", feature), ("name", name)):
        if wanted is None:
            continue
        texts = spellings(wanted) if column == "name" else [wanted]
        fitting = readings.filter(pl.col(column).is_in(texts))
        if column == "name" and not fitting.height:
            fitting = readings.filter(pl.col("species").is_in(texts))
        if not fitting.height:
            hint = suggest(wanted, readings[column].drop_nulls())
            raise FragrulesError(f'no annotation has the {column} "{wanted}"; {hint}')
        readings = fitting
    best = readings.sort(
        "rank", "score", descending=[False, True], nulls_last=True, maintain_order=True
    ).head(1)
    return Chosen(runs[best["run"][0]], best)


def spectrum(
    result: "Result | BatchResult",
    name: str | None = None,
    *,
    feature: str | None = None,
    source: str | None = None,
) -> Figure:
    """The spectrum of a lipid or a feature, with each matched peak labelled by its rule."""
    return spectrum_figure(_choose(result, name, feature, source))


def chromatograms(
    result: Result,
    name: str | None = None,
    *,
    feature: str | None = None,
    source: str | None = None,
) -> Figure:
    """The precursor's and the matched fragments' chromatograms, overlaid."""
    return traces_figure(_choose(result, name, feature, source), result.record)


def evidence(
    result: Result,
    name: str | None = None,
    *,
    feature: str | None = None,
    source: str | None = None,
) -> Figure:
    """The spectrum and, where the input has scans, the chromatograms below it."""
    return evidence_figure(_choose(result, name, feature, source), result.record)


def lipid_map(result: "Result | BatchResult") -> Figure:
    """m/z against retention time of each feature's best name, by class."""
    return figure_of(overview.map_chart(overview.best_names(result.annotations)), 7, 4.5)


def mass_error(result: "Result | BatchResult") -> Figure:
    """A histogram of the precursors' mass errors."""
    return figure_of(overview.mass_error_chart(overview.best_names(result.annotations)), 5.5, 3.5)


def class_counts(result: "Result | BatchResult") -> Figure:
    """The number of named features in each class, by level."""
    counts = overview.count_classes(overview.best_names(result.annotations))
    figure = new_figure(6, 1.5 + 0.22 * counts.height)
    axes = figure.add_subplot()
    drawing.frame(axes, "Best names by class and level", "Features", "")
    places, left, handles = np.arange(counts.height), np.zeros(counts.height), {}
    for level in counts.columns[1:-1]:
        colour = overview.LEVEL_COLOURS.get(level, overview.OTHER_LEVEL_COLOUR)
        widths = counts[level].to_numpy()
        handles[level.replace("_", " ")] = axes.barh(places, widths, left=left, color=colour)
        left = left + widths
    axes.set_yticks(places, map(plain, counts["class"]))
    axes.set_ylim(max(counts.height, 1) - 0.4, -0.6)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    drawing.legend(axes, handles)
    return figure
