"""Reduces the averaged scans of an infusion to evidence."""

from collections import defaultdict

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges
from fragrules.base.errors import InputError
from fragrules.io.infusion import averaged
from fragrules.model.evidence import Evidence, make_features, with_base_peaks
from fragrules.model.scans import Acquisition, Scan
from fragrules.model.settings import Settings
from fragrules.signal.isotopes import group_isotopes, with_clusters
from fragrules.signal.scan_facts import (
    fragments_of,
    usable_scans,
    with_scan_facts,
    with_survey_facts,
)
from fragrules.signal.scatter import fit_to_scans

AT_ONCE = 1.0
"""Stands for the coelution window: ions without a time all arrive together."""
HEIGHT_ERROR = 0.05
"""The relative error of a tall peak; the smallest are good to about half of themselves."""


def _peaks(run: Acquisition, settings: Settings) -> pl.DataFrame:
    tall = run.survey.intensity >= settings.ms1.min_height
    mz, height = run.survey.mz[tall], run.survey.intensity[tall].astype(np.float64).round(1)
    numbers = pl.int_range(1, len(mz) + 1, eager=True).cast(pl.String)
    return make_features(
        feature_id=("pos" if run.polarity > 0 else "neg") + numbers,
        mz=mz.round(6),
        intensity=height,
        height=height,
        polarity=np.full(len(mz), run.polarity),
    )


def _with_isotopes(peaks: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """Neither retention nor a shared window's spectrum tells isotopes apart; only heights do."""
    mz, height = peaks["mz"].to_numpy(), peaks["height"].to_numpy()
    noise = np.hypot(HEIGHT_ERROR, np.quantile(height, 0.1) / height / 2) if len(mz) else 0.0
    found = group_isotopes(mz, np.zeros(len(mz)), height, settings.isotope_tolerance, 1.0, noise)
    return with_clusters(peaks, found).with_columns(mz=found.own_mz.round(6))


def _one_for_each_window(scans: list[Scan]) -> list[Scan]:
    """The mean of a window's energies and methods; by collisions alone where it has those."""
    windows: dict[tuple[float, float], list[Scan]] = defaultdict(list)
    for scan in scans:
        windows[scan.low, scan.high].append(scan)
    spectra = []
    for taken in windows.values():
        own = [scan for scan in taken if scan.is_collisional] or taken
        method = "+".join(sorted({scan.method for scan in own} - {""}))
        # A stated charge is that of one ion, and the window may hold several.
        spectra.append(averaged(own)._replace(method=method, charge=0))
    return spectra


def _windows_of(mz: Floats, spectra: list[Scan]) -> tuple[Ints, Ints, int]:
    """Pairs of a feature and the window nearest around it, and how many windows hold any."""
    low, high = np.array([s.low for s in spectra]), np.array([s.high for s in spectra])
    windows, rows = expand_ranges(np.searchsorted(mz, low), np.searchsorted(mz, high, "right"))
    furthest_edge = np.maximum(mz[rows] - low[windows], high[windows] - mz[rows])
    order = np.lexsort((furthest_edge, rows))
    first = order[np.unique(rows[order], return_index=True)[1]]
    return rows[first], windows[first], len(np.unique(windows))


def infusion_evidence(run: Acquisition, source: str, settings: Settings) -> Evidence:
    """Each peak of the survey is a feature, and a candidate for the fragments of its window."""
    notes = run.notes
    if not len(run.survey):
        raise InputError(source, "an infusion needs MS1 scans that hold peaks, and it has none")
    settings = settings.with_tolerances(tolerances := fit_to_scans(run, settings))
    features = _with_isotopes(_peaks(run, settings), settings)
    at_once = np.zeros(features.height)
    features = with_survey_facts(features, run.survey, at_once, settings.ms1.mz_tolerance)
    spectra = _one_for_each_window(usable_scans(run.dependent, settings.fragment_tolerance, notes))
    rows, chosen, used = _windows_of(features["mz"].to_numpy(), spectra)
    notes.info.append(
        f"{features.height} peaks, {(features['isotope'] > 0).sum()} of them isotopes"
    )
    if spectra:
        notes.info.append(
            f"{used} of {len(spectra)} isolation windows hold a peak"
            + "; the rest are skipped" * (used < len(spectra))
        )
    if 2 * used < len(spectra):
        notes.warnings.append(
            f"most MS2 scans go unused: {len(spectra) - used} of {len(spectra)} isolation windows "
            "hold no MS1 peak, as in a blank or beyond the range of the MS1 scans"
        )
    scans = [spectra[row] for row in chosen]
    fragments = fragments_of(rows, scans)
    features = with_scan_facts(features, rows, scans, notes)
    features = with_base_peaks(features, fragments)
    return Evidence(
        source,
        run.mode,
        features,
        fragments,
        AT_ONCE,
        notes,
        run,
        isolation=run.isolation,
        tolerances=tolerances,
    )
