"""Combines the evidence that the runs of a study have for each species of a feature."""

import polars as pl

from fragrules.confidence.fdr import CONFIDENT_ERROR, UNFORESEEN, rounded_up
from fragrules.model.tables import ARTIFACT, CONFIDENT, NAMED, RIVAL, TENTATIVE

INDEPENDENCE = 0.5
"""Runs repeat one another's mistakes, so all further runs add at most this share of one."""
_UNITS = 1e6
"""Log odds are whole millionths, so that sums do not depend on their order."""
_SPECIES = ("feature", "species")
_counts = pl.struct(_SPECIES).is_first_distinct()
_error = pl.col("error_probability").clip(UNFORESEEN, None)
_odds = pl.when(_counts & (_error < 1)).then(
    (((1 - _error) / _error).log() * _UNITS).cast(pl.Int64)
)
_is_named = pl.col("status").is_in(NAMED)
_TESTS = {
    "n_listed": pl.lit(True),
    "n_rated": _odds.is_not_null(),
    "n_named": _is_named,
    "n_confident": pl.col("status") == CONFIDENT,
    "n_artifact": pl.col("status") == ARTIFACT,
    "n_second": _is_named & (pl.col("rank") > 1),
}
SUMS = ("odds", *_TESTS)
OF_ONE_RUN = {"odds": _odds.fill_null(0), "best_odds": _odds} | {
    name: (_counts & test).fill_null(False).cast(pl.Int32) for name, test in _TESTS.items()
}
"""What one run's annotations, in order of rank, add to a study's."""


def pooled(table: pl.DataFrame) -> pl.DataFrame:
    """Each species' `error_probability` from the `SUMS` of its readings, and their `best_odds`."""
    table = table.with_columns(
        pl.col(SUMS).sum().over(_SPECIES),
        pl.col("best_odds").max().over(_SPECIES),
        pl.col("origin").drop_nulls().min().over(_SPECIES),
    )
    best = pl.col("best_odds")
    # A poor spectrum in one run does not speak against a good one in another.
    further = (INDEPENDENCE * (pl.col("odds") - best) / pl.col("n_rated")).clip(0)
    odds = ((best + further) / _UNITS).exp()
    is_second = 2 * pl.col("n_second") > pl.col("n_listed")
    table = table.with_columns(odds=odds, is_second=is_second)
    contest = pl.col("odds").filter(pl.col("species").is_first_distinct()).sort().sum()
    error = 1 - pl.col("odds") / (1 + contest.over("feature", "is_second"))
    unrated = pl.when(pl.col("error_probability").is_not_null()).then(1.0)
    return table.with_columns(
        error_probability=pl.coalesce(rounded_up(error.clip(UNFORESEEN)), unrated)
    )


def with_status(ranked: pl.DataFrame) -> pl.DataFrame:
    """The status that most runs give to a feature's first species, or to a second lipid of it."""
    stands = (pl.col("rank").min().over(_SPECIES) == 1) | pl.col("is_second")
    named, artifact = pl.col("n_named"), pl.col("n_artifact")
    status = (
        pl.when(~stands)
        .then(pl.lit(RIVAL))
        .when((artifact > 0) & (artifact >= named))
        .then(pl.lit(ARTIFACT))
        .when((pl.col("n_confident") > 0) & (pl.col("error_probability") <= CONFIDENT_ERROR))
        .then(pl.lit(CONFIDENT))
        .when((named > 0) & ((2 * named >= pl.col("n_listed")) | (pl.col("n_rated") > 0)))
        .then(pl.lit(TENTATIVE))
        .otherwise(pl.lit(RIVAL))
    )
    origin = pl.when(status == ARTIFACT).then("origin")
    return ranked.with_columns(origin, status=status).drop(*SUMS, "best_odds", "is_second")
