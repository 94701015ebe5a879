"""Whole commands against the least that any program on our libraries would need."""

import tempfile
from pathlib import Path

from benchmarks import simulated
from benchmarks.common import (
    IMPORTS,
    data,
    floor,
    fragrules,
    measure,
    print_table,
    python,
    side_by_side,
)
from benchmarks.repeated import repeated_run
from fragrules.base.resources import RULES

REPEATS = 5


def annotate(path, folder, *options):
    return fragrules("annotate", path, "-o", folder / "bare", "--no-report", *options)


def row(name, theirs, ours, with_report=None):
    """`ours` writes no report."""
    commands = [theirs, ours, *filter(None, [with_report])]
    least, bare, *whole = side_by_side(*commands, repeats=REPEATS)
    ratios = [cost.seconds / least.seconds for cost in (bare, *whole)]
    fullest = whole[0] if whole else bare
    return name, least.seconds, *[*ratios, ""][:2], fullest.seconds, round(fullest.megabytes)


def run_row(name, run, folder, *options):
    whole = fragrules("annotate", run, "-o", folder / "whole", *options)
    return row(name, floor(run), annotate(run, folder, *options), whole)


def commands(folder):
    real, spectra = data("runs/dia_neg.mzML.gz"), simulated.spectra_file(50_000)
    yield run_row("Orbitrap DDA, 15 times", repeated_run(15), folder)
    for mode in ("dda", "dia"):
        yield run_row(f"simulated {mode.upper()}", simulated.run_file(mode), folder)
    for rules in ("standard", "lipidms"):
        yield run_row(f"dia_neg, {rules}", real, folder, "--rules", rules)
    reading = python(f"from pyteomics import mgf; sum(1 for _ in mgf.MGF({str(spectra)!r}))")
    yield row("50,000 spectra", reading, annotate(spectra, folder))
    yield row("--help", python(IMPORTS), fragrules("--help"))
    bare = folder / "PG.yaml"
    bare.write_text((RULES / "standard" / "PG.yaml").read_text().split("examples:")[0])
    yield row("validate", python(IMPORTS), fragrules("validate", bare))


def many_classes(folder, copies):
    """The standard set with each class repeated under other names."""
    folder.mkdir()
    for path in (RULES / "standard").glob("[!_]*.yaml"):
        text = path.read_text().split("examples:")[0]
        for copy in range(copies):
            (folder / f"{copy}{path.name}").write_text(
                text.replace("\nclass: ", f"\nclass: X{copy}")
            )
    return folder


def growth(folder):
    few = simulated.spectra_file(5_000)
    pairs = {
        "points, DDA": [annotate(simulated.run_file("dda", scale), folder) for scale in (0.1, 1.0)],
        "points, DIA": [annotate(simulated.run_file("dia", scale), folder) for scale in (0.1, 1.0)],
        "spectra": [annotate(path, folder) for path in (few, simulated.spectra_file(50_000))],
        "classes": [
            annotate(few, folder, "--rules", many_classes(folder / f"x{n}", n)) for n in (1, 10)
        ],
    }
    for name, pair in pairs.items():
        small, large = side_by_side(*pair, repeats=2)
        yield name, large.seconds / small.seconds, large.megabytes / small.megabytes


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        header = ["command", "floor in s", "ratio without report", "with it", "seconds", "MB"]
        print_table("Whole commands", header, list(commands(folder)))
        print_table("At ten times the input", ["of", "time", "memory"], list(growth(folder)))
        cold = {"NUMBA_CACHE_DIR": str(folder / "kernels")}
        first = measure(annotate(simulated.run_file("dia", 0.1), folder), cold)
        print_table("The first run, which compiles", ["seconds"], [[first.seconds]])
