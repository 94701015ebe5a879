"""Claimed against observed error rates, and what a mass shift costs."""

from dataclasses import replace
from pathlib import Path

import polars as pl

import fragrules
from benchmarks import labelled
from benchmarks.common import DATA, print_table
from fragrules.annotation.annotator import Annotator
from fragrules.chem.names import parse_name
from fragrules.io.acquisition import classify
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence
from fragrules.signal.runs import run_evidence
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample
from fragrules.simulation.truth import compare_with_truth

LIMITS = (0.01, 0.05)


def pooled(results, max_q):
    """Answered and right spectra, over the annotations of several sets."""
    answered = right = 0
    for name, annotations in results.items():
        figures = labelled.score(annotations, labelled.labels(name), max_q)
        answered += figures["answered"]
        right += round(figures["answered"] * (1 - figures["wrong"]))
    return answered, right


def without_each_class(name):
    """The set annotated once for each of its classes, with that class's rules taken out."""
    known, names = labelled.labels(name), fragrules.classes()["class"].to_list()
    heads = {lipid.name: lipid.head for lipid in Annotator(make_settings()).rules.classes}
    for head in sorted({parse_name(row["species"]).head for row in known} & set(heads.values())):
        found = labelled.annotate(name, classes=[n for n in names if heads[n] != head]).annotations
        yield found, [row for row in known if parse_name(row["species"]).head == head]


def missing_class_rates(name):
    totals = {limit: [0, 0, 0, 0] for limit in LIMITS}
    for found, orphans in without_each_class(name):
        for limit, total in totals.items():
            whole = labelled.score(found, labelled.labels(name), limit)
            passed = labelled.score(found, orphans, limit)["answered"]
            counts = (len(orphans), passed, whole["answered"], whole["answered"] * whole["wrong"])
            total[:] = [a + b for a, b in zip(total, counts, strict=True)]
    return [
        (name, limit, n, passed / n, wrong / max(calls, 1))
        for limit, (n, passed, calls, wrong) in totals.items()
    ]


def simulated_rates(lipids, seed, polarity=-1, windows=1):
    settings, instrument = (
        make_settings(preset="orbitrap"),
        Instrument("dia", polarity, windows=windows),
    )
    annotator = Annotator(settings)
    sample = draw_sample(annotator.rules, polarity, lipids, instrument.seconds, seed)
    run = classify(Path("simulated"), list(acquire(sample, instrument, seed)), polarity)
    found = annotator.annotate(run_evidence(run, "simulated", settings)).annotations
    agreements = [compare_with_truth(found.filter(pl.col("q_value") <= q), sample) for q in LIMITS]
    return [
        (q, a.calls, a.wrong / max(a.calls, 1)) for q, a in zip(LIMITS, agreements, strict=True)
    ]


def shift_loss(run, **options):
    """The share of top species that is lost when all masses move by 6 ppm either way."""
    settings = make_settings(**options)
    annotator, (evidence,) = (
        Annotator(settings),
        load_evidence(DATA / "runs" / f"{run}.mzML.gz", settings),
    )

    def calls(ppm):
        moved = pl.col("mz") * (1 + ppm * 1e-6)
        tables = {
            name: getattr(evidence, name).with_columns(moved) for name in ("features", "fragments")
        }
        found = annotator.annotate(replace(evidence, **tables)).annotations
        return set(found.filter(rank=1).select("feature_id", "species").rows())

    before = calls(0)
    return {ppm: len(before - calls(ppm)) / len(before) for ppm in (6, -6)}


def main():
    results = {name: labelled.annotate(name).annotations for name in labelled.PRESETS}
    rows = []
    for name, chosen in [
        *((name, {name: table}) for name, table in results.items()),
        ("all", results),
    ]:
        all_right = pooled(chosen, None)[1]
        row = [name]
        for answered, right in (pooled(chosen, limit) for limit in LIMITS):
            row += [answered, (answered - right) / max(answered, 1), right / max(all_right, 1)]
        rows.append(row)
    header = [f"{what} at {limit}" for limit in LIMITS for what in ("calls", "wrong", "right kept")]
    print_table("q-values on measured spectra", ["set", *header], rows)
    print_table(
        "With the true class taken out of the rules",
        ["set", "q", "spectra", "of those, named", "wrong in the whole list"],
        [row for name in ("tissue", "kidney", "iontrap") for row in missing_class_rates(name)],
    )
    cases = [(n, sign, windows) for n in (400, 2000) for sign in (-1, 1) for windows in (1, 20)]
    print_table(
        "Simulated DIA runs of ten minutes",
        ["lipids", "polarity", "windows", "calls at 0.01", "wrong", "calls at 0.05", "wrong"],
        [
            (n, sign, w, *(x for rates in simulated_rates(n, 1, sign, w) for x in rates[1:]))
            for n, sign, w in cases
        ],
    )
    print_table(
        "Top names lost to a mass shift",
        ["run", "preset", "+6 ppm", "-6 ppm"],
        [
            (run, preset or "none", *shift_loss(run, preset=preset).values())
            for run in ("serum_dda_pos", "dia_neg")
            for preset in (None, "orbitrap")
        ],
    )
