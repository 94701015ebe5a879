"""The memory that a run of 1 GB needs, and what each further run of a study costs."""

import shutil
import tempfile
from pathlib import Path

from benchmarks import simulated
from benchmarks.common import IMPORTS, floor, fragrules, measure, print_table, python, side_by_side
from benchmarks.repeated import repeated_run

FEW, MANY, REPEATS = 4, 10, 2


def memory(name, run, folder):
    ours, least = side_by_side(fragrules("annotate", run, "-o", folder), floor(run), repeats=1)
    sizes = run.stat().st_size / 2**20, ours.megabytes, least.megabytes
    return name, *map(round, sizes), ours.seconds / least.seconds


def study(runs, output, *options):
    """From an empty store."""
    shutil.rmtree(output, ignore_errors=True)
    return measure(fragrules("batch", *runs, "-o", output, *options)).seconds


def further_run(name, run, folder):
    """A comment makes each copy another file, which the store would otherwise know."""
    runs = [folder / f"run{index}.mzML" for index in range(MANY)]
    for path in runs:
        path.write_bytes(run.read_bytes() + f"<!-- {path.name} -->".encode())
    loaded, imported = side_by_side(floor(run), python(IMPORTS), repeats=5)
    loading, ratios = loaded.seconds - imported.seconds, []
    for options in ((), ("--jobs", 1)):
        rounds = [
            [study(runs[:count], folder / "results", *options) for count in (FEW, MANY)]
            for _ in range(REPEATS)
        ]
        few, many = map(min, zip(*rounds, strict=True))
        ratios.append((many - few) / (MANY - FEW) / loading)
    return name, loading, *ratios


def main():
    kinds = {
        "Orbitrap DDA, profile": (repeated_run(15), repeated_run(125)),
        "simulated DDA, centroids": (simulated.run_file("dda"), simulated.run_file("dda", 5.0)),
    }
    with tempfile.TemporaryDirectory() as name:
        rows = [memory(kind, runs[1], Path(name, "large")) for kind, runs in kinds.items()]
        print_table("A run of 1 GB", ["run", "file MB", "MB", "floor's MB", "time ratio"], rows)
        rows = [further_run(kind, runs[0], Path(name)) for kind, runs in kinds.items()]
        print_table("Each further run", ["run", "loading in s", "ratio", "with one job"], rows)
