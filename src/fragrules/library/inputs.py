"""Samples from a file of any format."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fragrules.base.errors import InputError
from fragrules.base.progress import Progress
from fragrules.io.acquisition import read_run
from fragrules.io.formats import detect_format
from fragrules.io.spectra import spectra_evidence
from fragrules.io.spectrum_files import read_spectra
from fragrules.library.clusters import cluster_sample
from fragrules.library.options import Options
from fragrules.library.runs import run_sample
from fragrules.library.spectra import PeakList, Sample, no_fragments, peaks_around
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings
from fragrules.signal.inputs import load_evidence


def _table_sample(evidence: Evidence) -> Sample:
    """Tables have no profiles to correlate, so whatever coelutes belongs together."""
    mz, rt, intensity = (evidence.features[name].to_numpy() for name in ("mz", "rt", "intensity"))
    order = np.argsort(rt, kind="stable")
    peaks = PeakList(mz[order], rt[order], intensity[order])
    return Sample(evidence, peaks_around([peaks], mz, rt, evidence.rt_window or 0), [])


def load_samples(
    path: Path,
    source: str,
    feature_table: Path | None,
    fragment_tables: Sequence[Path],
    settings: Settings,
    options: Options,
    progress: Progress,
) -> list[Sample]:
    """One item, or two for a run that switches polarity. A spectrum's polarity may be open."""
    kind = detect_format(path)
    progress(f"Reading {source}", None)
    if feature_table is not None:
        if kind != "msp" or fragment_tables:
            raise InputError(
                path, "--xcms-features goes with RAMClustR's .msp as the input, and alone"
            )
        return [cluster_sample(path, feature_table, source, settings)]
    if kind == "table" or fragment_tables:
        found = load_evidence(path, settings, fragment_tables, source, try_both=True)
        return list(map(_table_sample, found))
    if kind in ("mzml", "mzxml"):
        runs = read_run(path, settings.sign, settings.mode)
        progress(f"Finding peaks in {source}", None)
        return [run_sample(run, source, settings, options) for run in runs]
    spectra = read_spectra(path, settings.rt_unit)
    if not any(header.precursor for header in spectra.headers):
        cause = (
            "no spectrum has a precursor m/z; for RAMClustR's clusters, add --xcms-features TABLE"
        )
        raise InputError(path, cause, spectra.headers[0].line)
    evidence = spectra_evidence(spectra, source, settings.sign, try_both=True)
    return [Sample(evidence, no_fragments(), [])]
