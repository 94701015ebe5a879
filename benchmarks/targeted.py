"""Accuracy of `fragrules targeted`: trained on half of the samples, tested on the rest."""

from typing import NamedTuple

import numpy as np
import polars as pl

from benchmarks.common import data, print_table
from fragrules import targeted

PANELS = ("batl_mouse_brain", "sling_masshunter_panel")
METHODS = {
    "robust": {},
    "robust, normal likelihood": {"likelihood": "normal"},
    "robust, no drift": {"drift": False},
    "batl": {"method": "batl"},
    "batl, no cut-off": {"method": "batl", "cutoff": "none"},
}
MAX_DRIFT_MIN = 0.3
SAME_TIME_MIN = 0.02


class Shares(NamedTuple):
    right: float
    assigned: float


def halves(name):
    table = pl.read_csv(data(f"srm/{name}.tsv.gz"), separator="\t", infer_schema_length=None)
    samples = table["sample"].unique(maintain_order=True)
    first = pl.col("sample").is_in(samples.head(len(samples) // 2).to_list())
    shuffled = table.sample(fraction=1, shuffle=True, seed=1)
    return shuffled.filter(first), shuffled.filter(~first)


def named(model, test):
    """The test peaks that are no standards, classified with their labels hidden."""
    hidden = test.with_columns(label=pl.when("is_internal_standard").then("label"))
    identity = targeted.classify(hidden, model=model).peaks["identity"]
    return test.with_columns(identity).filter(~pl.col("is_internal_standard"))


def shares(peaks):
    assigned = peaks.drop_nulls("identity")
    right = (assigned["identity"] == assigned["label"]).mean() or 0.0
    return Shares(right, assigned.height / peaks.height)


def with_drift(test, seed=0):
    """Simulated: each sample gets a sine of its own phase, with 0.5 to 1.5 waves in the run."""
    random = np.random.default_rng(seed)
    sample = test["sample"].rank("dense").to_numpy() - 1
    phase, waves = random.uniform((0, 0.5), (2 * np.pi, 1.5), (sample.max() + 1, 2))[sample].T
    rt = test["rt_min"].to_numpy()
    angle = 2 * np.pi * waves * (rt - rt.min()) / np.ptp(rt) + phase
    return test.with_columns(rt_min=rt + MAX_DRIFT_MIN * np.sin(angle))


def isomer_pairs(table):
    labels = table.group_by("label").agg(pl.col("q1", "q3", "rt_min").median())
    near = [(pl.col(name) - pl.col(f"{name}_right")).abs() <= 0.5 for name in ("q1", "q3")]
    return labels.join(labels, how="cross").filter(*near, pl.col("label") != pl.col("label_right"))


def left_out(train, test, tenth, **options):
    """The test peaks of every tenth label, after training without those labels.

    Labels that share both transition and time with another cannot be told apart, and do not count.
    """
    labels = train.filter(~pl.col("is_internal_standard"))["label"].unique().sort()
    unknown = pl.col("label").is_in(labels.shuffle(seed=0).gather_every(10, tenth).to_list())
    gap = (pl.col("rt_min") - pl.col("rt_min_right")).abs()
    twins = isomer_pairs(train).filter(gap < SAME_TIME_MIN)["label"].to_list()
    peaks = named(targeted.train(train.filter(~unknown), **options), test)
    return peaks.filter(unknown, ~pl.col("label").is_in(twins))


def impostors(train, test, **options):
    """The hard case: an unknown isomer's peaks, where the known labels' own peaks are absent."""
    pairs = isomer_pairs(train)
    gap = (pl.col("rt_min") - pl.col("rt_min_right")).abs()
    pairs = pairs.filter(gap.min().over("label") >= SAME_TIME_MIN)
    pairs = pairs.filter((pl.col("label") < pl.col("label_right")).all().over("label"))
    unknown = pl.col("label").is_in(pairs["label"].to_list())
    absent = pl.col("label").is_in(pairs["label_right"].to_list())
    model = targeted.train(train.filter(~unknown), **options)
    return named(model, test.filter(~absent)).filter(unknown)


def percent(share):
    return f"{100 * share:.2f}%"


def main():
    for name in PANELS:
        train, test = halves(name)
        rows = []
        for method, options in METHODS.items():
            model = targeted.train(train, **options)
            found = (*shares(named(model, test)), *shares(named(model, with_drift(test))))
            rows.append([method, *map(percent, found)])
        header = ["method", "right", "assigned", "right with drift", "assigned with drift"]
        print_table(name, header, rows)
        rows = []
        for method in ("robust", "batl"):
            unknown = pl.concat(left_out(train, test, n, method=method) for n in range(10))
            shared = unknown.filter(pl.col("label").is_in(isomer_pairs(train)["label"].to_list()))
            groups = (unknown, shared, impostors(train, test, method=method))
            rows.append([method, *(percent(1 - shares(peaks).assigned) for peaks in groups)])
        header = ["method", "all", "on a known transition", "and the known isomer absent"]
        print_table(f"{name}: peaks of unknown labels that stay unassigned", header, rows)
