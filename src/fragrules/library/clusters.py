"""Pseudo-spectra that RAMClustR has made, for the features of an XCMS table."""

from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, pairs_near
from fragrules.base.errors import InputError
from fragrules.io.feature_table import read_feature_table
from fragrules.io.spectra import SpectrumList
from fragrules.io.spectrum_files import read_spectra
from fragrules.library.spectra import PeakList, Sample, regroup
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings

RT_WINDOW = 10.0
"""Seconds. A cluster's time is the mean of its features' times, so the window is a wide one."""


def closest(owners: Ints, found: Ints, distance: Floats, count: int) -> Ints:
    """For each of `count` owners, the `found` of its closest pair; -1 if it has none."""
    order = np.lexsort((distance, owners))
    first = order[np.diff(owners[order], prepend=-1) > 0]
    chosen = np.full(count, -1)
    chosen[owners[first]] = found[first]
    return chosen


def _polarity(clusters: SpectrumList, path: Path, wanted: int) -> int:
    stated = {header.polarity for header in clusters.headers} - {0}
    if not wanted and len(stated) != 1:
        cause = "the clusters do not state one polarity; give --polarity positive or negative"
        raise InputError(path, cause, code="no-polarity")
    if wanted and stated - {wanted}:
        clusters.notes.warnings.append("the file states the other polarity, but is read as asked")
    return wanted or stated.pop()


def cluster_sample(path: Path, table_path: Path, source: str, settings: Settings) -> Sample:
    """A feature's cluster is both its pseudo-spectrum and its in-source spectrum."""
    # RAMClustR passes on the seconds of XCMS without a unit.
    clusters = read_spectra(path, settings.rt_unit or "seconds", any_level=True)
    for header in clusters.headers:
        if header.rt is None:
            raise InputError(path, f'the cluster "{header.name}" has no RETENTIONTIME', header.line)
    notes: Notes = clusters.notes
    table = read_feature_table(table_path, settings.rt_unit, notes)
    window = settings.rt_tolerance or RT_WINDOW
    times = np.array([header.rt for header in clusters.headers])[clusters.owner]
    width = settings.fragment_tolerance.at(table.mz)
    rows, peaks = pairs_near(clusters.mz, times, table.mz, table.rt, width, window / 2)
    if not len(rows):
        cause = (
            f"no cluster holds a feature of {table_path}; are both from one data set, in seconds?"
        )
        raise InputError(path, cause)
    # A cluster repeats its features' m/z, so time only decides between equal ones.
    distance = np.abs(clusters.mz[peaks] - table.mz[rows]).round(3) * 1e6
    distance += np.abs(times[peaks] - table.rt[rows])
    cluster = closest(rows, clusters.owner[peaks], distance, len(table.mz))
    fragments = regroup(make_fragments(clusters.owner, clusters.mz, clusters.intensity), cluster)
    features: pl.DataFrame = make_features(
        feature_id=table.ids, mz=table.mz, rt=table.rt, intensity=table.intensity,
        polarity=np.full(len(cluster), _polarity(clusters, path, settings.sign)),
    )  # fmt: skip
    notes.info.insert(
        0,
        f"{len(clusters.headers)} clusters hold {np.sum(cluster >= 0)} of the {len(cluster)} "
        f"features of {table_path.name}",
    )
    order = np.argsort(table.rt, kind="stable")
    everything = PeakList(table.mz[order], table.rt[order], table.intensity[order])
    features = with_base_peaks(features, fragments)
    evidence = Evidence(source, "clusters", features, fragments, window, notes)
    return Sample(evidence, fragments, [everything])
