"""Merges the names that the runs give to each feature."""

from collections.abc import Iterable

import polars as pl

from fragrules.chem.levels import MOLECULAR_SPECIES, SN_POSITION, SPECIES, reaches
from fragrules.chem.names import parse_name
from fragrules.confidence import pooling

CHAIN_SHARE = 1 / 3
"""Chains are named if more than this share of the species' votes name them."""
POSITION_SHARE = 1 / 2
"""Positions are named if more than this share of the chains' votes name them."""
RUNS_PER_STEP = 16

_SPECIES = ("feature", "class", "species", "adduct")
_READING = (*_SPECIES, "name", "level")
_SUMS = ("votes", "n_runs", *pooling.SUMS)
_VOTE_UNITS = 720_720
"""A vote in whole parts that ties divide evenly, so that sums do not depend on their order."""


def _ballots(annotations: pl.DataFrame) -> pl.DataFrame:
    """A run has one vote for each feature, which tied names share."""
    is_top = (pl.col("rank") == 1).cast(pl.Int64)
    return annotations.with_columns(
        votes=is_top * _VOTE_UNITS // is_top.sum().over("feature").clip(1),
        n_runs=pl.lit(1, pl.Int32),
        **pooling.OF_ONE_RUN,
    )


def _tally(parts: list[pl.DataFrame]) -> pl.DataFrame:
    """One row a reading: that of the run where it scores best, with the sums of all runs."""
    table = pl.concat(parts).with_columns(
        pl.col(_SUMS).sum().over(_READING), pl.col("best_odds").max().over(_READING)
    )
    table = table.sort("score", "intensity", "run", descending=[True, True, False])
    return table.unique(_READING, keep="first", maintain_order=True)


def _draws(votes: pl.Expr, claim: str, among: tuple[str, ...]) -> pl.Expr:
    """Whether a row's claim shares the most votes with another claim."""
    leads = (votes == votes.max()) & (votes > 0)
    return (leads & (pl.col(claim).filter(leads).n_unique() > 1)).over(among).fill_null(False)


def _ranked(table: pl.DataFrame) -> pl.DataFrame:
    votes, is_placed, has_chains = pl.col("votes"), reaches(SN_POSITION), reaches(MOLECULAR_SPECIES)
    chains = {name: str(parse_name(name).isomer_key) for name in table["name"].unique()}
    # A mass alone has no say once any run has fragments.
    by_mass = ~reaches(SPECIES)
    has_say = ~by_mass | (by_mass | (votes == 0)).all().over("feature")
    table = (
        table.filter(~by_mass | by_mass.all().over(_SPECIES))
        .with_columns(
            votes=votes * has_say,
            chains=pl.when(has_chains).then(pl.col("name").replace(chains)),
        )
        .with_columns(
            for_species=votes.sum().over(_SPECIES),
            for_chains=votes.sum().over(*_SPECIES, "chains"),
            species_score=pl.col("score").max().over(_SPECIES),
            chains_score=pl.col("score").max().over(*_SPECIES, "chains"),
        )
    )
    # The plainer name competes with a fixed share of the votes, and wins a draw.
    table = table.with_columns(
        chain_claim=pl.when(has_chains)
        .then("for_chains")
        .otherwise(CHAIN_SHARE * pl.col("for_species") + 0.5),
        position_claim=pl.when(is_placed)
        .then(votes)
        .otherwise(POSITION_SHARE * pl.col("for_chains") + 0.5),
        has_rival=_draws(pl.when(has_chains).then("for_chains"), "chains", _SPECIES)
        | _draws(pl.when(is_placed).then(votes), "name", (*_SPECIES, "chains")),
        agreement=(pl.col("for_species") / votes.sum().over("feature")).round(3),
    )
    merits = (
        "for_species", "species_score", "chain_claim", "chains_score", "position_claim",
        "score",
    )  # fmt: skip
    return (
        table.sort(
            "feature",
            *merits,
            *_READING[1:],
            descending=[False] + [True] * len(merits) + [False] * 5,
        )
        .with_columns(pl.col("n_runs").sum().over(*_SPECIES, "name"))
        .unique([*_SPECIES, "name"], keep="first", maintain_order=True)
        .with_columns(rank=pl.int_range(1, pl.len() + 1, dtype=pl.Int32).over("feature"))
        .with_columns(pl.col("rank").min().over("feature", *merits))
        .pipe(pooling.with_status)
        .drop(*merits[:-1], "chains", "for_chains", "votes")
    )


def _with_dissent(table: pl.DataFrame) -> pl.DataFrame:
    """Flags a first name if no majority has its species, or as many runs give a rival name."""
    is_tied = pl.col("flags").fill_null("").str.contains("tied")
    is_disputed = (pl.col("agreement") <= 0.5) | pl.col("has_rival")
    mark = pl.when(pl.col("rank") == 1, is_disputed, ~is_tied).then(pl.lit("runs_disagree"))
    flags = pl.concat_str("flags", mark, separator=",", ignore_nulls=True)
    return table.with_columns(flags=flags.replace("", None)).drop("has_rival")


def merge_annotations(runs: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """Rank each feature's names by how many runs put them first.

    Each table has one run's annotations, with `run` and `feature`. Only a few are held at a time.
    """
    parts: list[pl.DataFrame] = []
    for annotations in runs:
        parts.append(_ballots(annotations))
        if len(parts) > RUNS_PER_STEP:
            parts = [_tally(parts)]
    return _with_dissent(_ranked(pooling.pooled(_tally(parts))))
