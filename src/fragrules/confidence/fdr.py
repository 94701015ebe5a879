"""Error probabilities and q-values of species names."""

from collections.abc import Iterable

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.engine import layout as lay

FEWEST_CALLS = 30
NONE_OF_THESE = 3.0
"""The score of the rival that no candidate is right, fitted with the score's weights."""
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


def top_calls(table: pl.DataFrame) -> pl.DataFrame:
    """Each feature's best species, with its share of belief among the feature's species."""
    species = table.group_by("feature", "species_id", maintain_order=True).first()
    best = pl.col("score").max()
    odds = (pl.col("score") - best).exp().sum() + (NONE_OF_THESE - best).exp()
    return species.group_by("feature", maintain_order=True).agg(
        pl.col("species_id", "score", "level").first(), belief=1 / odds
    )


def with_q_values(table: pl.DataFrame, decoys: Iterable[pl.DataFrame]) -> pl.DataFrame | None:
    """Add `error_probability` and `q_value` to ranked readings; None if there are too few.

    They are about the species. Rivals of the best species get 1, and names by mass alone none.
    """
    calls = top_calls(table).filter(pl.col("level") > lay.PRECURSOR)
    if calls.height < FEWEST_CALLS:
        return None
    wins = [
        readings.filter(pl.col("level") > lay.PRECURSOR)
        .group_by("feature")
        .agg(decoy=pl.col("score").max().round(3))
        .join(calls, on="feature", how="left")
        .filter(pl.col("decoy") > (pl.col("score") + DECOY_LEAD).fill_null(-np.inf))
        for readings in decoys
    ]
    winners = pl.concat(wins)
    by_chance = decoy_rate(calls["score"].to_numpy(), winners["decoy"].to_numpy())
    by_chance[calls["feature"].is_in(winners["feature"].implode()).to_numpy()] = 1
    errors = (1 - calls["belief"].to_numpy() * (1 - by_chance)).round(6)
    rated = calls.select("feature", "species_id").with_columns(
        error_probability=errors, q_value=q_values(errors)
    )
    table = table.join(rated, on=["feature", "species_id"], how="left", maintain_order="left")
    rounded_up = ((pl.col("error_probability", "q_value").fill_null(1.0) * 1e4).ceil() / 1e4).round(
        4
    )
    return table.with_columns(pl.when(pl.col("level") > lay.PRECURSOR).then(rounded_up).name.keep())
