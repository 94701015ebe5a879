"""Measures on real runs that the tests and the benchmark share."""

import numpy as np
import polars as pl

from fragrules.io.mzml_writer import write_mzml
from fragrules.io.scan_stream import read_scans
from fragrules.model.notes import Notes
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence


def well_behaved(paths, height=10_000, daltons=0.25, seconds=120):
    """The unaligned times, by run, of ions with exactly one tall peak in every run.

    They are found without the grouping or the alignment under test.
    """
    settings = make_settings(preset="iontrap")
    runs = [load_evidence(path, settings)[0].features for path in paths]
    runs = [run.filter(pl.col("height") >= height).select("mz", "rt").to_numpy() for run in runs]
    groups = []
    for ion in runs[0]:
        near = [run[np.all(np.abs(run - ion) <= (daltons, seconds), axis=1), 1] for run in runs]
        if all(len(times) == 1 for times in near):
            groups.append(np.concatenate(near))
    return np.array(groups).T


def spreads(times, retention):
    """The median range of the groups' times, before and after alignment."""
    curves = retention.partition_by("sample", maintain_order=True)
    aligned = [
        own - np.interp(own, curve["rt"], curve["deviation"])
        for own, curve in zip(times, curves, strict=True)
    ]
    return np.median(np.ptp(times, axis=0)), np.median(np.ptp(aligned, axis=0))


DRIFTS = (
    lambda t: 0 * t,
    lambda t: 20 * np.sin(np.pi * t / 1600),
    lambda t: -20 * t / 1620,
    lambda t: 20 * np.sin(2 * np.pi * t / 1200 + 1),
)


def write_copies(run, folder, drifts):
    folder.mkdir(parents=True)
    scans = read_scans(run, Notes())
    for index, drift in enumerate(drifts):
        moved = (scan._replace(rt=scan.rt + 20 + drift(scan.rt)) for scan in scans)
        write_mzml(moved, folder / f"copy{index}.mzML")
    return folder
