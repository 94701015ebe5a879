"""Error probabilities and q-values of species names."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.engine import layout as lay
from fragrules.model.tables import NAMED

CONTEST = ("feature", "second")
"""`second` is true for readings of a further lipid under the same precursor."""
CONFIDENT_ERROR = 0.05
FEWEST_CALLS = 30
NONE_OF_THESE = 3.0
"""The score of the rival that no candidate is right, fitted with the score's weights."""
UNFORESEEN = 0.003
"""No name is surer than this: neither rivals nor decoys stand for a class that the rules lack."""
DOUBTS = ("rt_outlier", "mass_outlier", "borrowed", "companion_missing", "suspect")
DOUBT = 0.25
"""The further chance of error of a name that the run contradicts, however good its spectrum."""
DECOY_LEAD = 1.0
"""A decoy that merely ties has borrowed the target's own peaks, and shows no error."""


def decoy_rate(targets: Floats, decoys: Floats) -> Floats:
    """For each target score, decoy wins per target win at that score, falling as scores rise."""
    scores, inverse = np.unique(np.append(targets, decoys), return_inverse=True)
    totals = np.bincount(inverse).tolist()
    wins = np.bincount(inverse[len(targets) :], minlength=len(scores)).tolist()
    # Pool adjacent violators. SciPy has this, but importing it costs more than a whole run.
    blocks: list[list[int]] = []
    for won, total in zip(wins, totals, strict=True):
        block = [won, total, 1]
        while blocks and blocks[-1][0] * block[1] <= block[0] * blocks[-1][1]:
            block = [a + b for a, b in zip(blocks.pop(), block, strict=True)]
        blocks.append(block)
    won, total, size = np.array(blocks).T
    rates = np.minimum(won / np.maximum(total - won, 1), 1.0)
    return np.repeat(rates, size)[inverse[: len(targets)]]


def q_values(error_probabilities: Floats) -> Floats:
    """The least expected share of errors in a list that holds each call.

    One error is added, so that a short list cannot promise more than it can show.
    """
    ordered = np.sort(error_probabilities)
    shares = (1 + np.cumsum(ordered)) / np.arange(1, len(ordered) + 1)
    least = np.minimum.accumulate(shares[::-1])[::-1].clip(max=1)
    return np.asarray(least[np.searchsorted(ordered, error_probabilities, "right") - 1])


def with_beliefs(table: pl.DataFrame) -> pl.DataFrame:
    """Each species' share of belief among those that contest the same peaks of a feature.

    `called` marks the best, with all that tie with it.
    """
    species = table.group_by(*CONTEST, "species_id").agg(best=pl.col("score").max().round(3))
    top = pl.col("best").max().over(CONTEST)
    odds = (pl.col("best") - top).exp()
    species = species.sort(*CONTEST, "species_id").with_columns(
        belief=odds / (odds.sum().over(CONTEST) + (NONE_OF_THESE - top).exp()),
        called=pl.col("best") == top,
    )
    return table.join(species, [*CONTEST, "species_id"], "left", maintain_order="left")


def with_errors(table: pl.DataFrame, decoys: pl.DataFrame) -> pl.DataFrame:
    """Adds `error_probability` to the readings of `with_beliefs`. `decoys` have won their feature.

    It is about the species. Rivals have 1, and names by mass alone none.
    """
    on_fragments = pl.col("level").max().over("feature", "species_id") > lay.PRECURSOR
    artifacts = table.filter(pl.col("origin").is_not_null())
    decoys = decoys.join(artifacts, "feature", "anti")
    calls = table.filter("called", on_fragments, pl.col("origin").is_null()).unique(CONTEST)
    by_chance = np.zeros(table.height)
    if calls.height:
        scores = np.sort(calls["best"].to_numpy())
        rates = decoy_rate(scores, decoys["score"].to_numpy())
        by_chance = np.interp(table["best"].to_numpy(), scores, rates)
    is_beaten = pl.col("feature").is_in(decoys["feature"].implode())
    unshaken = (1 - UNFORESEEN) * (1 - DOUBT * pl.any_horizontal(DOUBTS)) * ~is_beaten
    error = 1 - pl.col("called") * pl.col("belief") * (1 - pl.lit(pl.Series(by_chance))) * unshaken
    return table.with_columns(error_probability=pl.when(on_fragments).then(error))


def rounded_up(values: pl.Expr) -> pl.Expr:
    return ((values.round(6) * 1e4).round(6).ceil() / 1e4).round(4)


def with_q_values(table: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    """`q_value` for the confident and tentative names, each of which counts once by its `keys`.

    Other rows have 1 if they have an error probability. Too short a list has none.
    """
    error = pl.col("error_probability")
    listed = pl.col("status").is_in(NAMED) & error.is_not_null()
    errors = (
        table.filter(listed).group_by(keys).agg(error.min())["error_probability"].sort().to_numpy()
    )
    if len(errors) < FEWEST_CALLS:
        return table.with_columns(q_value=pl.lit(None, pl.Float64))
    own = np.interp(table["error_probability"].to_numpy(), errors, q_values(errors))
    q_value = pl.when(listed).then(pl.Series(own)).when(error.is_not_null()).then(1.0)
    return table.with_columns(q_value=rounded_up(q_value))
