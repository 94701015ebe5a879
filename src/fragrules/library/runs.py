"""Pseudo-spectra from a run, by the correlation of chromatograms."""

from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints
from fragrules.base.errors import InputError
from fragrules.base.threads import in_threads
from fragrules.library.options import Options
from fragrules.library.spectra import PeakList, Sample, no_fragments
from fragrules.model.evidence import Evidence, make_fragments, with_base_peaks
from fragrules.model.scans import Acquisition, Channel
from fragrules.model.settings import Settings
from fragrules.signal.coelution import coeluting
from fragrules.signal.isotopes import with_isotopes
from fragrules.signal.peaks import Peaks
from fragrules.signal.runs import (
    coelution_window,
    is_bare_spectra,
    peak_evidence,
    peak_features,
    run_evidence,
    run_peaks,
)
from fragrules.signal.scatter import fit_to_scans

ENERGY_SLACK = 0.5


def _with_energy(run: Acquisition, energy: float | None, source: str) -> Acquisition:
    """Keep one channel for each window: that of the chosen energy, or the highest."""
    known = sorted(({c.energy for c in run.channels} | {s.energy for s in run.dependent}) - {0.0})
    if energy is not None and not any(abs(e - energy) <= ENERGY_SLACK for e in known):
        listed = ", ".join(f"{e:g}" for e in known[:12]) or "none"
        raise InputError(source, f"no fragment scan has the energy {energy:g}; found {listed}")

    def fits(stated: float) -> bool:
        return energy is None or abs(stated - energy) <= ENERGY_SLACK

    # Among energies that the file does not state, the last of a cycle counts as the highest.
    rising = sorted((c for c in run.channels if fits(c.energy)), key=lambda c: c.energy)
    channels = list({(channel.low, channel.high): channel for channel in rising}.values())
    if len(channels) < len(run.channels):
        used = sorted({channel.energy for channel in channels} - {0.0})
        which = f"{', '.join(f'{e:g}' for e in used)} eV" if used else "each cycle's last energy"
        run.notes.info.append(f"pseudo-spectra come from the scans at {which}")
    dependent = [scan for scan in run.dependent if fits(scan.energy)]
    return replace(run, channels=channels, dependent=dependent)


def _listed(peaks: Peaks, low: float = 0.0, high: float = np.inf) -> PeakList:
    mz, rt, height = (np.ascontiguousarray(peaks.records[name]) for name in ("mz", "rt", "height"))
    return PeakList(mz.round(6), rt, height, low, high)


def _correlated(
    precursors: Peaks, rows: Ints, others: Peaks, window: float, least: float
) -> pl.DataFrame:
    # Rounding must not part a peak from itself when a correlation of 1 is asked for.
    pairs = coeluting(precursors.select(rows), others, window, min(least, 1 - 1e-6))
    mz, _, height, *_ = _listed(others)
    return make_fragments(
        rows[pairs.precursor], mz[pairs.fragment], height[pairs.fragment], pairs.correlation
    )


def run_sample(run: Acquisition, source: str, settings: Settings, options: Options) -> Sample:
    run = _with_energy(run, options.energy, source)
    if run.mode == "infusion" or is_bare_spectra(run, settings):
        return Sample(run_evidence(run, source, settings), no_fragments(), [])
    settings = settings.with_tolerances(tolerances := fit_to_scans(run, settings))
    peaks, channels = all_peaks = run_peaks(run, settings)
    window = coelution_window(peaks, run.survey, settings)
    everyone = np.arange(len(peaks))
    in_source = _correlated(peaks, everyone, peaks, window, options.in_source_correlation)
    if run.mode == "dda":
        evidence = peak_evidence(run, all_peaks, source, settings)
        return Sample(replace(evidence, tolerances=tolerances), in_source, [])

    def task(picked: tuple[Channel, Peaks]) -> tuple[pl.DataFrame, PeakList]:
        channel, found = picked
        mz = peaks.records["mz"]
        rows = np.flatnonzero((mz >= channel.low) & (mz <= channel.high))
        fragments = _correlated(peaks, rows, found, window, settings.coelution)
        return fragments, _listed(found, channel.low, channel.high)

    parts = in_threads(task, channels) or [(in_source, _listed(peaks))]
    fragments = pl.concat(part for part, _ in parts)
    if len(parts) > 1:
        fragments = fragments.sort("feature", "mz", maintain_order=True)
    features = with_isotopes(
        peak_features(peaks, run.polarity), peaks, run.survey, settings, window
    )
    features = with_base_peaks(features, fragments, features["height"].to_numpy())
    run.notes.info.append(
        f"{len(peaks)} peaks; typical width {peaks.width:.1f} s; coelution window {window:.1f} s"
    )
    if not run.channels:
        run.notes.info.append("pseudo-spectra hold in-source fragments only")
    evidence = Evidence(
        source, run.mode, features, fragments, window, run.notes, run, tolerances=tolerances
    )
    return Sample(evidence, in_source, [listed for _, listed in parts])
