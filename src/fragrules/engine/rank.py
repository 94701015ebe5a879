"""Ranks the readings of each feature."""

import polars as pl

from fragrules.engine import layout as lay

SCORE_DIGITS = 3
CLEAR_LEAD = 1.0
CLEAR_SHARE = 0.2


def with_ranks(table: pl.DataFrame) -> pl.DataFrame:
    """Equal scores share a rank, and are flagged `tied`. A repeated name keeps its best row."""
    table = table.with_columns(pl.col("score").round(SCORE_DIGITS))
    table = table.sort("score", "reading", descending=[True, False])
    table = table.unique(["feature", "name", "adduct"], keep="first", maintain_order=True)
    # A sum composition adds nothing below a reading that has the same sum with its chains.
    before = pl.col("level").cum_max().over("feature", "species_id", "adduct")
    table = table.filter((pl.col("level") > lay.SPECIES) | (before <= lay.SPECIES))
    return table.with_columns(
        rank=pl.col("score").rank("min", descending=True).over("feature").cast(pl.Int32),
        tied=pl.len().over("feature", "score") > 1,
    ).sort("feature", "rank", "reading")


def clear_winners(table: pl.DataFrame, least_share: float = CLEAR_SHARE) -> pl.DataFrame:
    """Each feature's best reading, where fragments support it well and no other species is near."""
    species = table.filter(pl.col("isomer") == 0).sort(
        "feature", "score", "reading", descending=[False, True, False]
    )
    species = species.unique(["feature", "species_id"], keep="first", maintain_order=True)
    is_first = (pl.col("feature") != pl.col("feature").shift(1)).fill_null(True)
    rival = pl.when(pl.col("feature") == pl.col("feature").shift(-1)).then(
        pl.col("score").shift(-1)
    )
    is_clear = (pl.col("score") - rival >= CLEAR_LEAD).fill_null(True)
    return species.filter(
        is_first & is_clear & (pl.col("peaks") > 0) & (pl.col("explained") >= least_share)
    )
