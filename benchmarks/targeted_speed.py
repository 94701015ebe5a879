"""The cost of `fragrules targeted train` with 10-fold validation, and how it grows."""

import tempfile
import time
from pathlib import Path

import polars as pl

from benchmarks.common import IMPORTS, data, fragrules, print_table, python, side_by_side
from fragrules import targeted

PANEL = "srm/sling_masshunter_panel.tsv.gz"
COPIES = (1, 3, 10)


def enlarged(copies, folder):
    """The panel's samples repeated under new names."""
    panel = pl.read_csv(data(PANEL), separator="\t", infer_schema=False)
    path = folder / f"{copies}.tsv"
    renamed = (panel.with_columns(pl.col("sample") + f" {n}") for n in range(copies))
    pl.concat(renamed).write_csv(path, separator="\t")
    return path


def processor_seconds(table):
    start = time.process_time()
    targeted.train(table)
    return time.process_time() - start


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        floor, training = side_by_side(
            python(f"{IMPORTS}; polars.read_csv({str(data(PANEL))!r}, separator='\\t')"),
            fragrules("targeted", "train", data(PANEL), "-o", folder / "model.json"),
        )
        print_table(
            "Training on 153 samples, as a whole process",
            ["imports and reading, s", "training, s", "ratio"],
            [[floor.seconds, training.seconds, training.seconds / floor.seconds]],
        )
        targeted.train(data(PANEL), folds=2)  # loads the kernels
        seconds = {n: processor_seconds(enlarged(n, folder)) for n in COPIES}
    print_table(
        "Training in one process",
        ["samples", "CPU s", "time a sample, against 153 samples"],
        [[153 * n, seconds[n], seconds[n] / n / seconds[1]] for n in COPIES],
    )
