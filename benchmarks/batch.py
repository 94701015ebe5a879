"""How `fragrules batch` scales with runs and jobs, on simulated runs."""

import shutil
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.common import Cost, fragrules, measure, print_table, python

FEW, MANY = 20, 200
GROUPED_RUNS, PEAKS = 1000, 10_000


def simulate(folder: Path, count: int) -> list[Path]:
    """Five-minute DDA runs of 300 lipids, each with its own drift, amounts and noise."""
    from fragrules.engine.checked import checked_rules
    from fragrules.io.mzml_writer import write_mzml
    from fragrules.model.settings import make_settings
    from fragrules.simulation.instrument import Instrument, acquire
    from fragrules.simulation.sample import draw_sample

    instrument = replace(Instrument(), polarity=-1, seconds=300, noise_points=1000)
    sample = draw_sample(checked_rules(make_settings()), -1, 300, instrument.seconds, seed=1)
    rt, rng = sample["rt"].to_numpy(), np.random.default_rng(1)
    paths = [folder / f"run{index}.mzML" for index in range(count)]
    for seed, path in enumerate(paths):
        own = sample.with_columns(
            rt=rt + rng.uniform(-8, 8) * np.sin(rt / 80 + rng.uniform(0, 6)),
            height=pl.col("height") * rng.lognormal(0, 0.3, len(rt)),
        )
        write_mzml(acquire(own, instrument, seed), path)
    return paths


def whole_command(paths: list[Path], output: Path, jobs: int) -> Cost:
    """From an empty store. The report is bounded in size, and has its own benchmark."""
    shutil.rmtree(output, ignore_errors=True)
    options = ("--preset", "orbitrap", "--jobs", jobs, "--no-report")
    return measure(fragrules("batch", *paths, "-o", output, *options))


def group_many(folder: str) -> None:
    """Align and group stored peak tables: 9 in 10 peaks are shared, and the rest are noise."""
    from fragrules.batch.alignment import align, landmark_candidates
    from fragrules.batch.features import group_runs
    from fragrules.batch.options import BatchOptions
    from fragrules.batch.runs import Run
    from fragrules.batch.store import Store
    from fragrules.chem.tolerance import Tolerance
    from fragrules.io.sample_sheet import Sample
    from fragrules.model.evidence import make_features

    rng, store, runs = np.random.default_rng(1), Store.open(Path(folder)), []
    ions = rng.uniform((200, 30, 9), (1200, 1500, 16), (PEAKS, 3))
    for index in range(GROUPED_RUNS):
        noise = rng.uniform((200, 30, 8), (1200, 1500, 10), (PEAKS, 3))
        mz, rt, size = np.where(rng.random((PEAKS, 1)) < 0.9, ions, noise).T
        rt = rt + rng.uniform(-20, 20) * np.sin(rt / 400 + index) + rng.normal(0, 0.4, PEAKS)
        height = np.exp(size + rng.normal(0, 0.3, PEAKS))
        features = make_features(
            mz=mz * rng.normal(1, 1e-6, PEAKS), rt=rt, rt_start=rt - 6, rt_end=rt + 6,
            height=height, intensity=5 * height,
        )  # fmt: skip
        entry = store.entry("peaks", index)
        entry.save({"positive-features": features}, {})
        runs.append(Run(Sample(str(index), Path()), "", entry, 1, "ms1", PEAKS, 5.0, []))
    start, tolerance = time.perf_counter(), Tolerance(5)
    warps = align(
        [landmark_candidates(run.read("features")) for run in runs], tolerance, 5, 60, 0.2
    )
    middle = time.perf_counter()
    found = group_runs(runs, warps, tolerance, BatchOptions()).features.height
    Path(folder, "outcome").write_text(f"{found} {middle - start} {time.perf_counter() - middle}")


def scaling(folder: Path) -> None:
    paths, output = simulate(folder, MANY), folder / "results"
    whole_command(paths[:2], output, 1)  # compiles the kernels
    few, many = (whole_command(paths[:count], output, 1) for count in (FEW, MANY))
    two = whole_command(paths, output, 2)
    print_table(
        "A study of simulated runs",
        ("Measure", "First", "Second", "Ratio", "Aim"),
        [
            (
                f"Seconds, {FEW} and {MANY} runs",
                few.seconds,
                many.seconds,
                many.seconds / few.seconds,
                "at most 12",
            ),
            (
                f"MB, {FEW} and {MANY} runs",
                few.megabytes,
                many.megabytes,
                many.megabytes / few.megabytes,
                "at most 2",
            ),
            (
                f"Seconds for {MANY} runs, two jobs and one",
                two.seconds,
                many.seconds,
                many.seconds / two.seconds,
                "at least 1.6",
            ),
        ],
    )


def grouping(folder: Path) -> None:
    code = f"from benchmarks.batch import group_many; group_many({str(folder)!r})"
    cost = measure(python(code), {"PYTHONPATH": str(Path(__file__).parents[1])})
    found, aligning, gathering = (folder / "outcome").read_text().split()
    print_table(
        f"{GROUPED_RUNS:,} simulated runs of {PEAKS:,} peaks",
        ("Features found", "Planted", "Seconds to align", "Seconds to group", "GB", "Aim"),
        [(found, PEAKS, float(aligning), float(gathering), cost.megabytes / 1024, "at most 4")],
    )


def main() -> None:
    for part in (grouping, scaling):
        with tempfile.TemporaryDirectory() as folder:
            part(Path(folder))
