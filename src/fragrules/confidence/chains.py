"""The chance that the chains of a name are wrong, if its species is right."""

import polars as pl

from fragrules.confidence.ownership import CANDIDATE
from fragrules.engine import layout as lay

TERMS = {
    "intercept": pl.lit(1.0),
    "chain_evidence": pl.col("chain_surprise").sqrt(),
    "support_share": pl.col("support") / pl.col("support").sum().over(CANDIDATE),
}
# The log odds that the chains are right; benchmarks/chain_errors.py fits them.
WEIGHTS = {"intercept": -5.3, "chain_evidence": 0.9, "support_share": 6.7}
UNCERTAIN = 0.2


def with_chain_errors(table: pl.DataFrame, peaks: pl.DataFrame) -> pl.DataFrame:
    """Adds `chain_error_probability`. Chain ions that a neighbour accounts for do not count."""
    own = peaks.filter("of_chain", ~pl.col("borrowed")).group_by("reading")
    table = table.join(
        own.agg(chain_surprise=pl.col("surprise").cast(pl.Float64).sum()),
        "reading", "left", maintain_order="left",
    ).with_columns(pl.col("chain_surprise").fill_null(0))  # fmt: skip
    log_odds = pl.sum_horizontal(WEIGHTS[name] * term.fill_nan(0) for name, term in TERMS.items())
    # Where another set would do as well, each is right at most half of the time.
    error = pl.max_horizontal(1 / (1 + log_odds.exp()), 0.5 * pl.col("ambiguous_chains"))
    return table.with_columns(
        chain_error_probability=pl.when(pl.col("level") > lay.SPECIES).then(error)
    )
