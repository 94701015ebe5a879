"""What every export takes from a result: the names that stand, and the samples' groups."""

import polars as pl

from fragrules.export.quantified import Quantified
from fragrules.model.tables import ARTIFACT, REJECTED, RIVAL

_LEFT_OUT = [ARTIFACT, REJECTED, RIVAL]


def reported(table: pl.DataFrame) -> pl.DataFrame:
    """Without artifacts, rivals and rejected names, as far as the table has a `status`."""
    if "status" not in table.columns:
        return table
    return table.filter(~pl.col("status").is_in(_LEFT_OUT).fill_null(False))


def named_features(result: Quantified) -> pl.DataFrame:
    """Those that are ions of lipids, without the samples' columns."""
    described = result.features.drop(pl.selectors.by_name(result.names))
    return reported(described.drop_nulls("name"))


def groups_of(result: Quantified) -> pl.Series:
    """Each sample's group, else its kind. A blank or QC never shares a group with others."""
    is_mixed = (pl.col("kind") != "sample") & (pl.col("kind").n_unique().over("group") > 1)
    return result.samples.select(pl.coalesce(pl.when(~is_mixed).then("group"), "kind")).to_series()
