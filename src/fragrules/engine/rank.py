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
    leads = pl.col("feature").is_first_distinct()
    species = (
        table.select("feature", "species_id", "score", "reading", "isomer", "peaks", "explained")
        .with_row_index("row")
        .filter(isomer=0)
        .sort("feature", "score", "reading", descending=[False, True, False])
        .filter(leads | (pl.col("species_id") != pl.when(leads).then("species_id").forward_fill()))
    )
    rival = pl.when(~leads.shift(-1)).then(pl.col("score").shift(-1))
    is_clear = (pl.col("score") - rival >= CLEAR_LEAD).fill_null(True)
    is_supported = (pl.col("peaks") > 0) & (pl.col("explained") >= least_share)
    return table[species.filter(leads & is_clear & is_supported)["row"]]
