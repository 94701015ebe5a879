"""Fits the chance of wrong chains on the labelled spectra, and checks it on the other sets."""

import numpy as np
import polars as pl
from scipy.optimize import minimize

from benchmarks import labelled
from benchmarks.common import print_table
from fragrules.chem.names import parse_name
from fragrules.confidence.chains import TERMS, WEIGHTS

FITTED = ("tissue", "oxidised", "kidney", "standards", "iontrap")
HELD_OUT = ("brain", "leiden")
BANDS = (0.02, 0.05, 0.1, 0.2)


def calls(name):
    """The first chain set of each spectrum whose species is right, and whether it is right too."""
    (run,) = labelled.annotate(name).runs
    labels = {row["feature_id"]: parse_name(row["structure"]) for row in labelled.labels(name)}
    table = run.search.table.select("chain_error_probability", "rank", "name", **TERMS)
    table = table.with_columns(run.annotations["feature_id"]).drop_nulls("chain_error_probability")
    rows = []
    for row in table.filter(rank=1).unique("feature_id", keep="first").iter_rows(named=True):
        ours, theirs = parse_name(row["name"]), labels[row["feature_id"]]
        if ours.species_key == theirs.species_key and len(theirs.chains) > 1:
            rows.append(row | {"right": ours.isomer_key == theirs.isomer_key})
    return pl.DataFrame(rows)


def fit(table):
    terms, sign = table.select(*TERMS).to_numpy(), 2 * table["right"].to_numpy() - 1
    return minimize(lambda w: np.logaddexp(0, -sign * (terms @ w)).sum(), np.zeros(len(TERMS))).x


def main():
    fitted, others = (pl.concat(map(calls, names)) for names in (FITTED, HELD_OUT))
    rows = zip(TERMS, fit(fitted), WEIGHTS.values(), strict=True)
    print_table("Log odds that the chains are right", ["term", "fitted", "shipped"], list(rows))
    claimed = pl.col("chain_error_probability")
    for title, table in (("fitted", fitted), ("held-out", others)):
        bands = table.group_by(band=sum(claimed > edge for edge in BANDS)).agg(
            pl.len(), claimed.mean(), 1 - pl.col("right").mean()
        )
        header = ["band", "calls", "claimed", "wrong"]
        print_table(f"Wrong chains in the {title} sets", header, bands.sort("band").rows())
