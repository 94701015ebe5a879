"""Ranks the readings of each feature."""

import polars as pl

from fragrules.engine import layout as lay

SCORE_DIGITS = 3
CLEAR_LEAD = 1.0
CLEAR_SHARE = 0.2


def with_ranks(table: pl.DataFrame) -> pl.DataFrame:
    """Equal scores share a rank, and are flagged `tied`. A repeated name keeps its best row."""
    table = table.with_columns(pl.col("score").round(SCORE_DIGITS))
    # A sum composition adds nothing below a reading that has the same sum with its chains.
    is_sum, place = pl.col("level") <= lay.SPECIES, pl.col("place")
    with_chains = pl.when(~is_sum).then(place).min().over("feature", "species_id", "adduct")
    starts_rank = pl.col("feature").is_first_distinct() | (
        pl.col("score") != pl.col("score").shift()
    )
    ranked = (
        table.select("feature", "score", "reading", "name", "adduct", "species_id", "level")
        .with_row_index("row")
        .sort("feature", "score", "reading", descending=[False, True, False])
        .filter(pl.struct("feature", "name", "adduct").is_first_distinct())
        .with_row_index("place")
        .filter(~is_sum | (place < with_chains).fill_null(True))
        .with_columns(place=pl.int_range(pl.len(), dtype=pl.Int32))
        .select(
            "row",
            rank=pl.when(starts_rank).then(place).forward_fill() - place.min().over("feature") + 1,
            tied=~starts_rank | ~starts_rank.shift(-1, fill_value=True),
        )
    )
    return table[ranked["row"]].with_columns(ranked["rank"], ranked["tied"])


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
