"""Fits the score's weights on the labelled spectra, and cross-validates them by species.

The model is a conditional logit: a spectrum's species compete with one another and with
"none of these", whose score is fitted too.
"""

import zlib

import numpy as np
import polars as pl
from scipy.optimize import minimize

from benchmarks import labelled
from benchmarks.common import print_table
from fragrules.chem.names import parse_name
from fragrules.confidence import fdr
from fragrules.engine.score import TERMS, WEIGHTS

FOLDS = 5


def candidates():
    """Each spectrum's best reading of each species, with its terms and whether it is right."""
    tables = []
    for name in labelled.PRESETS:
        run = labelled.annotate(name, preset=labelled.PRESETS[name]).runs[0]
        if not run.annotations.height:
            continue
        known = {row["feature_id"]: row["species"] for row in labelled.labels(name)}
        table = run.search.table.with_columns(spectrum=run.annotations["feature_id"])
        table = table.filter(pl.col("peaks") > 0)
        table = table.unique(["spectrum", "species_id"], keep="first", maintain_order=True)
        truth = [known[spectrum] for spectrum in table["spectrum"]]
        right = [
            bool(t) and parse_name(t).species_key == parse_name(n).species_key
            for t, n in zip(truth, table["name"], strict=True)
        ]
        tables.append(
            table.select(
                "spectrum",
                **TERMS,
                rest=pl.col("score") - pl.sum_horizontal(WEIGHTS[n] * t for n, t in TERMS.items()),
                set=pl.lit(name),
                right=pl.Series(right),
                fold=pl.Series([zlib.crc32(species.encode()) % FOLDS for species in truth]),
            )
        )
    return pl.concat(tables)


def fit(table):
    """The weights, then the score of "none of these"."""
    terms, rest, right = (
        table.select(*TERMS).to_numpy(),
        table["rest"].to_numpy(),
        table["right"].to_numpy(),
    )
    _, spectrum = np.unique(table["spectrum"].to_numpy(), return_inverse=True)
    absent = np.bincount(spectrum, right) == 0

    def loss(values):
        odds, none = np.exp(terms @ values[:-1] + rest), np.exp(values[-1])
        chosen = np.bincount(spectrum, odds * right) + none * absent
        return -np.mean(np.log(chosen / (np.bincount(spectrum, odds) + none)))

    return minimize(loss, np.ones(len(TERMS) + 1), bounds=[(0, 30)] * len(TERMS) + [(-20, 30)]).x


def top_is_right(table, weights):
    scores = table.select(*TERMS).to_numpy() @ np.asarray(weights) + table["rest"].to_numpy()
    return table.with_columns(score=scores).sort("score").group_by("spectrum").last()


def main():
    table = candidates()
    folds = [fit(table.filter(pl.col("fold") != fold)) for fold in range(FOLDS)]
    shipped = [*WEIGHTS.values(), fdr.NONE_OF_THESE]
    rows = zip(
        [*TERMS, "none of these"],
        shipped,
        fit(table),
        np.min(folds, 0),
        np.max(folds, 0),
        strict=True,
    )
    print_table(
        "Score weights",
        ["term", "shipped", "fitted", "least of folds", "most of folds"],
        list(rows),
    )
    held_out = pl.concat(
        top_is_right(table.filter(fold=fold), folds[fold][:-1]) for fold in range(FOLDS)
    )
    in_use = top_is_right(table, shipped[:-1])
    rows = [
        (name, in_use.filter(set=name)["right"].mean(), held_out.filter(set=name)["right"].mean())
        for name in table["set"].unique(maintain_order=True)
    ]
    print_table(
        "Right species among answered spectra", ["set", "shipped weights", "species held out"], rows
    )
