"""Finds the tolerances of peak detection from how much an ion's m/z changes between scans."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.chem.tolerance import Tolerance, rounding_step
from fragrules.model.scans import Acquisition, Scans
from fragrules.model.settings import Settings

SCANS, POINTS = 80, 30
"""How many scans are sampled, and how many of the tallest points in each."""
FARTHEST = 0.35
"""In daltons. A point that moves further is another ion."""
DECOY_SHIFT = 5.5
"""No ion lies so far from its neighbours, so what matches there matches by chance."""
KNEE = 200.0
"""Below this m/z the scatter is taken to be constant in daltons."""
FEWEST_IONS = 50
MEDIANS = 6.0
"""A trace's tolerance in median moves of tall points; weak points move further."""
NARROWEST_TRACE, NARROWEST_ISOTOPE = Tolerance(15, 0.002), Tolerance(6, 0.002)
UNIT_FROM_PPM = 250.0
UNIT = Tolerance(0, 0.3)
RESOLVED, FEWEST_RESOLVED = 0.1, 5
"""At unit resolution no two points of a scan are this close, in daltons."""
TOO_NARROW, TOO_WIDE = 0.8, 3.0
"""A starting value stands while it is between these multiples of what is needed."""
USUAL_MZ = 600.0
ISOTOPE_SHARE, PRECURSOR_SHARE = 2 / 3, 1 / 3
"""A peak's m/z is a mean over its points, so it is held to a share of their tolerance."""
_STEPS_PPM = np.geomspace(0.5, FARTHEST / KNEE * 1e6, 60)


def _distances(mz: Floats, others: Floats) -> Floats:
    """From each m/z to the nearest of the others."""
    padded = np.concatenate([[-np.inf], others, [np.inf]])
    above = np.searchsorted(padded, mz)
    return np.asarray(np.minimum(padded[above] - mz, mz - padded[above - 1]))


def _moves(scans: Scans, count: int) -> list[Floats]:
    """For sampled points and for their decoys: in ppm, the farther match in the two next scans."""
    sizes = np.diff(scans.offsets)
    usable = np.flatnonzero(sizes[1:-1] * sizes[:-2] * sizes[2:]) + 1
    if not len(usable):
        return []
    # The fullest scan of each stretch: a run's empty parts say nothing.
    parts = np.array_split(usable, min(count, len(usable)))
    found = []
    for scan in (part[np.argmax(sizes[part])] for part in parts):
        first, start, stop, last = scans.offsets[scan - 1 : scan + 3]
        mz = scans.mz[start:stop][np.argsort(scans.intensity[start:stop])[-POINTS:]]
        both = np.stack([mz, mz + DECOY_SHIFT])
        moved = np.maximum(
            _distances(both, scans.mz[first:start]), _distances(both, scans.mz[stop:last])
        )
        found.append(np.where(moved < FARTHEST, moved / np.maximum(mz, KNEE) * 1e6, np.inf))
    return found


def needed_ppm(series: Sequence[Scans]) -> float | None:
    """The tolerance that holds an ion's trace together; None if too few ions recur."""
    moves = [own for scans in series for own in _moves(scans, max(SCANS // len(series), 2))]
    if not moves:
        return None
    real, chance = (np.searchsorted(np.sort(own), _STEPS_PPM) for own in np.hstack(moves))
    recurring = real - chance
    if recurring.max() < max(FEWEST_IONS, 5 * np.sqrt(chance[np.argmax(recurring)])):
        return None
    median = float(_STEPS_PPM[np.argmax(recurring >= recurring.max() / 2)])
    # A rounded m/z mostly stays where it is, and then jumps by a whole step.
    mz = np.concatenate([scans.mz[:: len(scans.mz) // 1000 + 1] for scans in series])
    return max(MEDIANS * median, 1.2 * rounding_step(mz) / KNEE * 1e6)


def _resolves_neighbours(series: Sequence[Scans]) -> bool:
    gaps = (np.diff(scans.mz) for scans in series)
    return sum(int(np.sum((own > 0) & (own < RESOLVED))) for own in gaps) >= FEWEST_RESOLVED


def _needed(series: Sequence[Scans], start: Tolerance) -> Tolerance | None:
    if (ppm := needed_ppm(series)) is None:
        return None
    if ppm >= UNIT_FROM_PPM:
        return UNIT
    # A steady m/z does not show that neighbours are told apart.
    if start.daltons > RESOLVED and not _resolves_neighbours(series):
        return None
    return Tolerance(ppm, ppm * KNEE * 1e-6)


def _fitted(start: Tolerance, needed: Tolerance | None, least: Tolerance) -> Tolerance:
    if needed is None or not start.provisional:
        return start
    if TOO_NARROW <= start.at(USUAL_MZ) / needed.at(USUAL_MZ) <= TOO_WIDE:
        return start
    return (needed.covering(least) if needed.ppm else needed).rounded()


def scan_tolerances(run: Acquisition, settings: Settings) -> dict[str, Tolerance]:
    """By the name of their setting. The precursors' is only a better start for the calibration."""
    ms1, ms2 = settings.ms1.mz_tolerance, settings.ms2.mz_tolerance
    survey = _needed([run.unaveraged or run.survey], ms1) if settings.calibrate else None
    steps = survey and survey.times(ISOTOPE_SHARE)
    found = {
        "ms1.mz_tolerance": _fitted(ms1, survey, NARROWEST_TRACE),
        "isotope_tolerance": _fitted(settings.isotope_tolerance, steps, NARROWEST_ISOTOPE),
    }
    if run.channels:
        own = (
            _needed([channel.scans for channel in run.channels], ms2)
            if settings.calibrate
            else None
        )
        found["ms2.mz_tolerance"] = _fitted(ms2, own, NARROWEST_TRACE)
    start = settings.precursor_tolerance
    wider = UNIT if survey == UNIT else survey and survey.times(PRECURSOR_SHARE)
    if start.provisional and wider and start.at(USUAL_MZ) < TOO_NARROW * wider.at(USUAL_MZ):
        found["precursor_tolerance"] = replace(wider.rounded(), provisional=True)
    return found


def fit_to_scans(run: Acquisition, settings: Settings) -> dict[str, Tolerance]:
    """`scan_tolerances`, with a note on those that differ from their start."""
    found = scan_tolerances(run, settings)
    changed = [
        f"{key} {tolerance}"
        for key, tolerance in found.items()
        if not tolerance.provisional and settings.with_tolerances({key: tolerance}) != settings
    ]
    if changed:
        run.notes.info.append(f"from the scatter of m/z between scans: {', '.join(changed)}")
    return found
