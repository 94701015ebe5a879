"""How much a name claims. Each workflow decides what its evidence shows; this says what follows."""

import polars as pl

LEVELS = PRECURSOR, SPECIES, MOLECULAR_SPECIES, SN_POSITION = (
    "precursor", "species", "molecular_species", "sn_position",
)  # fmt: skip
"""From a mass alone to the positions of the chains."""

DEPTH = pl.col("level").replace_strict(LEVELS, range(len(LEVELS)), default=0, return_dtype=pl.Int8)
"""Each row's place in `LEVELS`."""


def reaches(level: str) -> pl.Expr:
    """Whether a row claims at least this much."""
    return DEPTH.ge(LEVELS.index(level))


def cut_to_shown(table: pl.DataFrame, fragments: pl.Expr, chains: pl.Expr) -> pl.DataFrame:
    """Sets `level`. A `name` whose `chains` are not shown becomes its `species`."""
    without_chains = pl.when(fragments).then(pl.lit(SPECIES)).otherwise(pl.lit(PRECURSOR))
    return table.with_columns(
        name=pl.when(chains).then("name").otherwise("species"),
        level=pl.when(chains).then(pl.lit(MOLECULAR_SPECIES)).otherwise(without_chains),
    )
