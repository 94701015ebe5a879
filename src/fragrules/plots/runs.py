"""Figures of a `Result`."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fragrules.annotation.result import Result
from fragrules.base.arguments import public
from fragrules.base.errors import FragrulesError, suggest
from fragrules.batch import BatchResult
from fragrules.batch.page import as_run
from fragrules.chem.names import parse_name, spellings
from fragrules.model.annotated import Annotated
from fragrules.report import drawing, overview, spectra
from fragrules.report.drawing import axes_for, figure_of, plain
from fragrules.report.figures import Chosen, evidence_figure, spectrum_figure, traces_figure


def _runs(result: Result | BatchResult) -> Sequence[Annotated]:
    if isinstance(result, Result):
        return result.runs
    # A study keeps one spectrum a feature, so only that sample's names can be drawn.
    kept = result.spectra.select("source", "feature_id")
    return [
        as_run(result, result.annotations.join(kept, kept.columns, "semi", maintain_order="left"))
    ]


def _unnamed(runs: Sequence[Annotated], feature: str, source: str | None) -> Chosen:
    """The feature as a reading with no name and no matched peaks."""
    runs = [run for run in runs if source in (None, run.evidence.source)]
    fitting = [run for run in runs if feature in run.evidence.features["feature_id"]]
    if not fitting:
        hint = suggest(
            feature, [own for run in runs for own in run.evidence.features["feature_id"]]
        )
        raise FragrulesError(f'no feature with a spectrum is named "{feature}"; {hint}')
    if len(fitting) > 1:
        raise FragrulesError(f'several inputs have a feature "{feature}"; give the source')
    run = fitting[0]
    own = run.evidence.features.filter(feature_id=feature).select("feature_id", "mz", "rt")
    rows = pl.concat([run.annotations.clear(), own], how="diagonal_relaxed")
    return Chosen(run, spectra.readings_of(Annotated(run.evidence, rows, run.matched)))


def _same_chains(name: str, names: pl.Series) -> list[str]:
    """Chains without positions may be typed in any order."""
    key = parse_name(name).isomer_key
    return [
        own
        for own in names.drop_nulls().unique()
        if "_" in name and parse_name(own).isomer_key == key
    ]


def _choose(
    result: Result | BatchResult, name: str | None, feature: str | None, source: str | None
) -> Chosen:
    """Of the readings that fit, the one of best rank, and then of best score."""
    if name is None and feature is None:
        raise FragrulesError("give a lipid's name, a feature, or both")
    if not (runs := _runs(result)):
        raise FragrulesError("this result holds no spectra")
    readings = pl.concat(
        spectra.readings_of(run).with_columns(run=index) for index, run in enumerate(runs)
    )
    named = readings if source is None else readings.filter(source=source)
    if name is None and feature is not None and feature not in named["feature_id"]:
        return _unnamed(runs, feature, source)
    for column, wanted in (("source", source), ("feature_id", feature), ("name", name)):
        if wanted is None:
            continue
        texts = spellings(wanted) if column == "name" else [wanted]
        fitting = readings.filter(pl.col(column).is_in(texts))
        if column == "name" and not fitting.height:
            has_chains = pl.col("name").is_in(_same_chains(wanted, readings["name"]))
            fitting = readings.filter(pl.col("species").is_in(texts) | has_chains)
        if not fitting.height:
            hint = suggest(wanted, readings[column].drop_nulls())
            raise FragrulesError(f'no annotation has the {column} "{wanted}"; {hint}')
        readings = fitting
    best = readings.sort(
        "rank", "score", descending=[False, True], nulls_last=True, maintain_order=True
    ).head(1)
    return Chosen(runs[best["run"][0]], best)


@public
def spectrum(
    result: Result | BatchResult,
    name: str | None = None,
    *,
    feature: str | None = None,
    source: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """The spectrum of a lipid or a feature, with each matched peak labelled by its rule."""
    return spectrum_figure(_choose(result, name, feature, source), ax)


@public
def chromatograms(
    result: Result | BatchResult,
    name: str | None = None,
    *,
    feature: str | None = None,
    source: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """The precursor's and the matched fragments' chromatograms, overlaid."""
    return traces_figure(_choose(result, name, feature, source), result.record, ax)


@public
def evidence(
    result: Result | BatchResult,
    name: str | None = None,
    *,
    feature: str | None = None,
    source: str | None = None,
    ax: Sequence[Axes] = (),
) -> Figure:
    """The spectrum and, where the input has scans, the chromatograms below it."""
    return evidence_figure(_choose(result, name, feature, source), result.record, ax)


@public
def lipid_map(result: Result | BatchResult, *, ax: Axes | None = None) -> Figure:
    """m/z against retention time of each feature's best name, by class."""
    return figure_of(overview.map_chart(overview.best_names(result.annotations)), 7, 4.5, ax)


@public
def mass_error(result: Result | BatchResult, *, ax: Axes | None = None) -> Figure:
    """A histogram of the precursors' mass errors."""
    return figure_of(
        overview.mass_error_chart(overview.best_names(result.annotations)), 5.5, 3.5, ax
    )


@public
def class_counts(result: Result | BatchResult, *, ax: Axes | None = None) -> Figure:
    """The number of named features in each class, by level."""
    counts = overview.count_classes(overview.best_names(result.annotations))
    figure, axes = axes_for(ax, 6, 1.5 + 0.22 * counts.height)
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
