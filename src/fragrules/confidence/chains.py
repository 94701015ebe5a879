"""The chance that the chains of a name are wrong, if its species is right."""

import polars as pl

from fragrules.confidence.ownership import CANDIDATE
from fragrules.engine import layout as lay

TERMS = {
    "intercept": pl.lit(1.0),
    "chain_evidence": pl.col("chain_surprise").sqrt(),
    "support_share": pl.col("support") / pl.col("support").sum().over(CANDIDATE),
    "rare_chains": pl.col("rare").cast(pl.Float64),
}
# The log odds that the chains are right; benchmarks/score_weights.py fits them.
WEIGHTS = {"intercept": -3.0, "chain_evidence": 1.0, "support_share": 3.0, "rare_chains": -0.5}


def with_chain_errors(table: pl.DataFrame, peaks: pl.DataFrame) -> pl.DataFrame:
    """Adds `chain_error_probability`. Chain ions that a neighbour accounts for do not count."""
    own = peaks.filter("of_chain", ~pl.col("borrowed")).group_by("reading")
    table = table.join(
        own.agg(chain_surprise=pl.col("surprise").cast(pl.Float64).sum()),
        "reading", "left", maintain_order="left",
    ).with_columns(pl.col("chain_surprise").fill_null(0))  # fmt: skip
    log_odds = pl.sum_horizontal(WEIGHTS[name] * term.fill_nan(0) for name, term in TERMS.items())
    error = pl.when(pl.col("level") > lay.SPECIES).then(1 / (1 + log_odds.exp()))
    return table.with_columns(chain_error_probability=error)
