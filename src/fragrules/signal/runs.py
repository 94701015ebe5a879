"""Reduces a run, or tables of its peaks, to evidence."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints, pairs_within
from fragrules.base.threads import in_threads
from fragrules.io.acquisition import read_run
from fragrules.io.peak_table import PeakTable
from fragrules.io.spectra import Header, SpectrumList, spectra_evidence
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.notes import Notes
from fragrules.model.scans import NO_TIME, Acquisition, Channel, Scan, Scans
from fragrules.model.settings import Settings
from fragrules.signal.dda import assign_scans, note_pairing
from fragrules.signal.infusion import infusion_evidence
from fragrules.signal.isotope_spectra import without_isotope_spectra
from fragrules.signal.isotopes import note_patterns, with_isotopes
from fragrules.signal.linking import EarlyLinks, Links
from fragrules.signal.peaks import Peaks, Traces
from fragrules.signal.scan_facts import (
    fragments_of,
    usable_scans,
    with_scan_facts,
    with_survey_facts,
)
from fragrules.signal.scatter import fit_to_scans
from fragrules.signal.sharing import shared_out

TABLE_RT_WINDOW = 5.0
"""Seconds. Peak tables have no profiles to derive a window from."""


class RunPeaks(NamedTuple):
    survey: Peaks
    channels: list[tuple[Channel, Peaks]]


def coelution_window(peaks: Peaks, scans: Scans, settings: Settings) -> float:
    return settings.rt_tolerance or max(peaks.width, 3 * scans.cycle)


def peak_features(peaks: Peaks, polarity: int) -> pl.DataFrame:
    """One feature for each peak, in the peaks' order."""
    mz, rt, height = (np.ascontiguousarray(peaks.records[name]) for name in ("mz", "rt", "height"))
    numbers = pl.int_range(1, len(mz) + 1, eager=True).cast(pl.String)
    ids = ("pos" if polarity > 0 else "neg") + numbers
    return make_features(
        feature_id=ids,
        mz=mz.round(6),
        rt=rt.round(2),
        intensity=peaks.records["area"].round(1),
        polarity=np.full(len(mz), polarity),
        height=height.round(1),
        rt_start=peaks.times[peaks.records["first"]].round(2),
        rt_end=peaks.times[peaks.records["last"]].round(2),
    )


def run_peaks(run: Acquisition, settings: Settings, early: list[Links] | None = None) -> RunPeaks:
    """All levels take their typical width from the survey."""
    levels = [(run.survey, settings.ms1), *((c.scans, settings.ms2) for c in run.channels)]
    traces = in_threads(lambda level: Traces(*level, early), levels)
    width = settings.ms1.peak_width or traces[0].typical_width()
    survey, *others = in_threads(lambda own: own.peaks(width), traces)
    return RunPeaks(survey, list(zip(run.channels, others, strict=True)))


def _dependent_scans(
    run: Acquisition, features: pl.DataFrame, settings: Settings, rt_window: float
) -> tuple[Ints, list[Scan]]:
    """Rows of `features`, each with one of its scans."""
    scans = usable_scans(run.dependent, settings.fragment_tolerance, run.notes)
    run.dependent = scans or run.dependent  # frees the others, and keeps them out of the drawings
    pairing = assign_scans(features, scans, run.survey, settings.precursor_tolerance, rt_window)
    if scans:
        note_pairing(pairing, scans, run.survey, run.notes)
    return pairing.feature, [scans[row] for row in pairing.scan]


def _independent_fragments(
    channels: list[tuple[Channel, Peaks]],
    peaks: Peaks,
    features: pl.DataFrame,
    settings: Settings,
    rt_window: float,
) -> pl.DataFrame:
    mz, is_monoisotopic = features["mz"].to_numpy(), features["isotope"].to_numpy() == 0

    def task(picked: tuple[Channel, Peaks]) -> tuple[np.ndarray, ...]:
        channel, found = picked
        rows = np.flatnonzero(is_monoisotopic & (mz >= channel.low) & (mz <= channel.high))
        shares = shared_out(peaks.select(rows), found, rt_window, settings.coelution)
        return shares._replace(precursor=rows[shares.precursor])

    return make_fragments(*map(np.concatenate, zip(*in_threads(task, channels), strict=True)))


def _scans_as_spectra(run: Acquisition, source: str, settings: Settings) -> Evidence:
    taken = usable_scans(run.dependent, settings.fragment_tolerance, run.notes) or run.dependent
    scans = Scans.of(taken)
    headers = [
        Header(
            s.name or f"scan {i}",
            s.precursor,
            None if s.rt == NO_TIME else s.rt,
            polarity=run.polarity,
        )
        for i, s in enumerate(taken, 1)
    ]
    owner = np.repeat(np.arange(len(scans)), np.diff(scans.offsets))
    run.notes.info.append("too few MS1 scans for peaks: each MS2 scan is read as a bare spectrum")
    evidence = spectra_evidence(SpectrumList(headers, owner, scans.mz, scans.intensity), source)
    evidence.notes, evidence.isolation = run.notes, run.isolation
    evidence.features = with_scan_facts(evidence.features, np.arange(len(taken)), taken, run.notes)
    return evidence


def is_bare_spectra(run: Acquisition, settings: Settings) -> bool:
    return run.mode == "dda" and len(run.survey) < 2 * settings.ms1.min_points


def read_linking(path: Path, settings: Settings) -> tuple[list[Acquisition], list[Links]]:
    """A file's runs, and the traces that could be linked while it was read."""
    with EarlyLinks(settings) as early:
        return read_run(path, settings.sign, settings.mode, early.add), early.finish()


def run_evidence(
    run: Acquisition, source: str, settings: Settings, early: list[Links] | None = None
) -> Evidence:
    if run.mode == "infusion":
        return infusion_evidence(run, source, settings)
    if is_bare_spectra(run, settings):
        return without_isotope_spectra(_scans_as_spectra(run, source, settings))
    settings = settings.with_tolerances(tolerances := fit_to_scans(run, settings))
    evidence = peak_evidence(run, run_peaks(run, settings, early), source, settings)
    evidence.tolerances = tolerances
    return without_isotope_spectra(evidence) if run.mode == "dda" else evidence


def peak_evidence(run: Acquisition, picked: RunPeaks, source: str, settings: Settings) -> Evidence:
    peaks, channels = picked
    rt_window = coelution_window(peaks, run.survey, settings)
    features = peak_features(peaks, run.polarity)
    ceiling = fragments = None
    if run.mode == "dda":
        owners, scans = _dependent_scans(run, features, settings, rt_window)
        fragments = fragments_of(owners, scans)
    features = with_isotopes(features, peaks, run.survey, settings, rt_window, fragments)
    features = with_survey_facts(
        features, run.survey, peaks.records["rt"], settings.ms1.mz_tolerance
    )
    if run.mode == "dda":
        features = with_scan_facts(features, owners, scans, run.notes)
    run.notes.info.append(
        f"{len(peaks)} peaks, {(features['isotope'] > 0).sum()} of them isotopes; typical width "
        f"{peaks.width:.1f} s; coelution window {rt_window:.1f} s"
    )
    if len(run.survey) < 2 * settings.ms1.min_points:
        run.notes.warnings.append(
            f"{len(run.survey)} MS1 scans are too few for chromatographic peaks; if this is an "
            "infusion, give --mode infusion"
        )
    note_patterns(features, run.notes)
    if fragments is None and run.channels:
        fragments = _independent_fragments(channels, peaks, features, settings, rt_window)
        ceiling = features["height"].to_numpy()
    elif fragments is None:
        fragments = make_fragments(np.empty(0, np.int64), np.empty(0), np.empty(0))
    features = with_base_peaks(features, fragments, ceiling)
    return Evidence(
        source, run.mode, features, fragments, rt_window, run.notes, run, isolation=run.isolation
    )


def table_evidence(
    ms1: PeakTable, tables: Sequence[PeakTable], source: str, settings: Settings, notes: Notes
) -> Evidence:
    """A feature's fragments are the peaks of `tables` within the retention window."""
    rt_window = settings.rt_tolerance or TABLE_RT_WINDOW
    mz, rt, intensity = (
        np.concatenate([getattr(table, name) for table in tables] or [[]])
        for name in ("mz", "rt", "intensity")
    )
    order = np.argsort(rt, kind="stable")
    owners, rows = pairs_within(rt[order], ms1.rt, rt_window / 2)
    fragments = make_fragments(owners, mz[order[rows]], intensity[order[rows]])
    features = make_features(
        feature_id=ms1.ids, mz=ms1.mz, rt=ms1.rt, intensity=ms1.intensity,
        polarity=np.full(len(ms1.mz), settings.sign),
    )  # fmt: skip
    notes.info.insert(
        0, f"{settings.polarity}, peak tables: {len(ms1.mz)} MS1 peaks, {len(mz)} fragment peaks"
    )
    if tables and not fragments.height:
        notes.warnings.append(
            "no fragment peak coelutes with an MS1 peak; are the time units the same?"
        )
    features = with_base_peaks(features, fragments, ms1.intensity)
    return Evidence(source, "peak-tables", features, fragments, rt_window, notes)
