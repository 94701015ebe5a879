"""Claimed against observed error rates, and what a mass shift costs."""

import shutil
import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path

import polars as pl

from benchmarks import labelled
from benchmarks.common import data, print_table
from fragrules.annotation.annotator import Annotator
from fragrules.base.resources import RULES
from fragrules.chem.names import parse_name
from fragrules.io.acquisition import classify
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence
from fragrules.signal.runs import run_evidence
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample
from fragrules.simulation.truth import compare_with_truth

LIMITS = (0.01, 0.05)
SEEDS = {400: range(1, 11), 2000: range(1, 3)}
"""The simulated runs of each size."""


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
    known = labelled.labels(name)
    classes = Annotator(make_settings()).rules.classes
    heads = {parse_name(row["species"]).head for row in known} & {own.head for own in classes}
    for head in sorted(heads):
        with tempfile.TemporaryDirectory() as folder:
            rules = Path(shutil.copytree(RULES / "standard", Path(folder) / "rules"))
            for lipid in classes:
                if lipid.head == head:
                    (rules / f"{lipid.name}.yaml").unlink()
            found = labelled.annotate(name, rules=[rules], shipped_standards=False).annotations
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


def simulated_rates(lipids, seeds, polarity=-1, windows=1):
    """For each limit, the calls of all seeds' runs and the share of them that is wrong."""
    settings, instrument = make_settings(), Instrument("dia", polarity, windows=windows)
    annotator = Annotator(settings)
    agreements = {limit: [] for limit in LIMITS}
    for seed in seeds:
        sample = draw_sample(annotator.rules, polarity, lipids, instrument.seconds, seed)
        run = classify(Path("simulated"), list(acquire(sample, instrument, seed)), polarity)
        found = annotator.annotate(run_evidence(run, "simulated", settings)).annotations
        for limit, own in agreements.items():
            own.append(compare_with_truth(found.filter(pl.col("q_value") <= limit), sample))
    counts = {
        limit: (sum(a.calls for a in own), sum(a.wrong for a in own))
        for limit, own in agreements.items()
    }
    return [(limit, calls, wrong / max(calls, 1)) for limit, (calls, wrong) in counts.items()]


def shift_loss(run, **options):
    """The share of top species that is lost when all masses move by 6 ppm either way."""
    settings = make_settings(**options)
    annotator, (evidence,) = (
        Annotator(settings),
        load_evidence(data(f"runs/{run}.mzML.gz"), settings),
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


def on_spectra():
    results = {name: labelled.annotate(name).annotations for name in labelled.LIPIDS}
    fitted = {name: table for name, table in results.items() if name in labelled.PRESETS}
    others = {name: results[name] for name in labelled.OTHER_LABORATORIES}
    rows = []
    for name, chosen in [
        *((name, {name: table}) for name, table in results.items()),
        ("fitted sets", fitted),
        ("other laboratories", others),
    ]:
        all_right = pooled(chosen, None)[1]
        row = [name]
        for answered, right in (pooled(chosen, limit) for limit in LIMITS):
            row += [answered, (answered - right) / max(answered, 1), right / max(all_right, 1)]
        rows.append(row)
    header = [f"{what} at {limit}" for limit in LIMITS for what in ("calls", "wrong", "right kept")]
    print_table("q-values on measured spectra", ["set", *header], rows)


def with_a_class_missing():
    print_table(
        "With the true class taken out of the rules",
        ["set", "q", "spectra", "of those, named", "wrong in the whole list"],
        [row for name in ("tissue", "kidney", "iontrap") for row in missing_class_rates(name)],
    )


def on_simulations():
    rows = []
    for lipids, seeds in SEEDS.items():
        for sign, windows in product((-1, 1), (1, 20)):
            rates = simulated_rates(lipids, seeds, sign, windows)
            rows.append((lipids, sign, windows, *(x for rate in rates for x in rate[1:])))
    header = ["lipids", "polarity", "windows", "calls at 0.01", "wrong", "calls at 0.05", "wrong"]
    print_table("Simulated DIA runs of ten minutes", header, rows)


def under_a_shift():
    print_table(
        "Top names lost to a mass shift",
        ["run", "preset", "+6 ppm", "-6 ppm"],
        [
            (run, preset or "none", *shift_loss(run, preset=preset).values())
            for run in ("serum_dda_pos", "dia_neg")
            for preset in (None, "orbitrap")
        ],
    )


def main():
    on_spectra()
    with_a_class_missing()
    on_simulations()
    under_a_shift()
