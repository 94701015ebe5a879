"""What an analysis has left without a name."""

from collections.abc import Sequence

import polars as pl

from fragrules.model.annotated import Annotated
from fragrules.model.tables import RIVAL

UNNAMED_SHOWN = 10


def large_unnamed(runs: Sequence[Annotated], annotations: pl.DataFrame) -> pl.DataFrame:
    """The most intense features that have a spectrum, and neither a name nor an origin."""
    keys = ["source", "feature_id"]
    parts = [
        run.evidence.features.filter(
            pl.col("base_peak") > 0, pl.col("intensity") > 0, isotope=0
        ).select("feature_id", "mz", "rt", "intensity", source=pl.lit(run.evidence.source))
        for run in runs
    ]
    if not parts:
        return pl.DataFrame()
    explained = annotations.filter(pl.col("status") != RIVAL).select(keys)
    unnamed = pl.concat(parts).join(explained, keys, "anti", maintain_order="left")
    return unnamed.sort("intensity", descending=True, maintain_order=True).head(UNNAMED_SHOWN)
