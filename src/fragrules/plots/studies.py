"""Figures of a `BatchResult`."""

import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fragrules.base.arguments import public
from fragrules.base.errors import FragrulesError, suggest
from fragrules.batch import BatchResult
from fragrules.batch import charts as samples
from fragrules.chem.names import spellings
from fragrules.report.drawing import figure_of


@public
def tics(result: BatchResult, *, aligned: bool = True, ax: Axes | None = None) -> Figure:
    """Each sample's total ion current, coloured by group."""
    return figure_of(samples.tic_chart(result, aligned), ax=ax)


@public
def retention_deviation(result: BatchResult, *, ax: Axes | None = None) -> Figure:
    """How far alignment moved each sample, along the run."""
    return figure_of(samples.deviation_chart(result), ax=ax)


@public
def across_samples(
    result: BatchResult,
    name: str | None = None,
    *,
    feature: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """A feature's chromatogram in every sample. A name stands for its most intense feature."""
    if (name is None) == (feature is None):
        raise FragrulesError("give either a lipid's name or a feature")
    column, wanted = ("feature_id", feature or "") if name is None else ("name", name)
    texts = spellings(name) if name else [wanted]
    fitting = result.features.filter(pl.col(column).is_in(texts))
    if name is not None and not fitting.height:
        fitting = result.features.filter(pl.col("species").is_in(texts))
    if not fitting.height:
        hint = suggest(wanted, result.features[column].drop_nulls())
        raise FragrulesError(f'no feature has the {column} "{wanted}"; {hint}')
    row = fitting.row(fitting["intensity"].arg_max() or 0, named=True)
    points = result.chromatograms(row["feature_id"])
    if not points.height:
        raise FragrulesError("a study keeps chromatograms only if it fills gaps")
    named = f"{row['name']} {row['adduct']}" if row["name"] else row["feature_id"]
    return figure_of(samples.feature_chart(result, points, f"{named}, m/z {row['mz']:.4f}"), ax=ax)
