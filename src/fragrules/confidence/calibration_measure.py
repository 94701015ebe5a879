"""Measures the mass errors of a run, taking it first for accurate and then for coarser."""

from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.chem.tolerance import Tolerance, rounding_step
from fragrules.confidence.calibration_calls import Calls, find_calls, tallest_features
from fragrules.confidence.calibration_fit import Errors, MassError, fit_error, robust_spread
from fragrules.confidence.calibration_spacing import fragment_spacing
from fragrules.engine.compile import Program
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings

ACCURATE, UNIT = Tolerance(90, 0.035), Tolerance(0, 0.5)
"""The windows of the first search, and the widest tolerances that a measurement can give."""
SAMPLE, UNIT_SAMPLE = 600, 200
"""How many features are searched; a unit window holds ten times the candidates."""
FEWEST_SPECIES = 15
FEWEST_AGREEING = 4
CLUSTERED = 0.3
"""The largest spread, as a share of the window. Matches by chance spread by 0.74 of it."""
UNIT_SPREAD = 0.03
"""In daltons."""
DECISIVE = 10.0
"""Log odds."""
FAIR_SHARE = 0.25
"""Of the spectra. Fewer strong calls may be the chance matches of a file of no lipids."""
FEW_MARGIN = 1.5
FEW_LIMIT = Tolerance(30, 0.01)
"""How far a few precursors may be off on their own: the nearest common isobar is 0.036 away."""
FEW_UNIT = Tolerance(0, 0.3), Tolerance(0, 0.45)
SHARED_PPM = 10.0


class Measured(NamedTuple):
    precursors: MassError
    fragments: MassError
    calls: int


class Hinted(NamedTuple):
    """What the calls of a file ask for, where they are too few to measure by."""

    precursors: Tolerance = Tolerance()
    fragments: Tolerance = Tolerance()
    offset: float = 0.0
    looks_unit: bool = False


def _is_clustered(errors: Errors, window: Tolerance) -> bool:
    if len(np.unique(errors.expected.round(2))) < FEWEST_AGREEING and np.ptp(errors.ppm) > 20:
        return False
    daltons = (errors.ppm - np.median(errors.ppm)) * errors.expected * 1e-6
    return robust_spread(daltons / window.at(errors.expected)) <= CLUSTERED


def _fitted(calls: Calls, windows: tuple[Tolerance, Tolerance]) -> Measured | None:
    if calls.species < FEWEST_SPECIES:
        return None
    fits = []
    for errors, window in zip(calls.errors(), windows, strict=True):
        fit = fit_error(errors, UNIT_SPREAD if window == UNIT else np.inf)
        left = errors.ppm - fit.centre(errors.expected, errors.rt)
        if window == ACCURATE and not _is_clustered(errors._replace(ppm=left), window):
            return None
        fits.append(fit)
    return Measured(fits[0], fits[1], calls.table.height)


def _reach(errors: Errors, offset: float, quantile: float = 0.9) -> Tolerance:
    ppm = FEW_MARGIN * float(np.quantile(np.abs(errors.ppm - offset), quantile))
    return Tolerance(ppm)


def _hinted(calls: Calls) -> Hinted | None:
    """An offset counts if precursors and fragments share it; a lone one may be an isobar's."""
    if calls.table.height < max(FAIR_SHARE * calls.searched, 1):
        return None
    precursors, fragments = calls.errors()
    own, theirs = float(np.median(precursors.ppm)), float(np.median(fragments.ppm))
    is_shared = abs(own - theirs) <= SHARED_PPM < min(abs(own), abs(theirs))
    is_shared &= robust_spread(fragments.ppm - theirs) <= SHARED_PPM
    offset = own if is_shared else 0.0
    daltons = (precursors.ppm - offset) * precursors.expected * 1e-6
    near = np.abs(daltons) <= FEW_LIMIT.at(precursors.expected)
    if near.mean() < 0.5:
        return None
    precursors = Errors(*(column[near] for column in precursors))
    return Hinted(
        _reach(precursors, offset, 1).within(FEW_LIMIT),
        _reach(fragments, offset).within(ACCURATE.times(2 / 3)),
        offset,
    )


def _has_accurate_precursors(calls: Calls) -> bool:
    return calls.species >= FEWEST_AGREEING and _is_clustered(calls.errors()[0], ACCURATE)


def measure(program: Program, evidence: Evidence, settings: Settings) -> Measured | Hinted:
    sample = tallest_features(evidence, settings, SAMPLE)
    calls = find_calls(program, sample, settings, (ACCURATE, ACCURATE))
    found = _fitted(calls, (ACCURATE, ACCURATE))
    # In a large file of unit resolution, a few ions are exact by luck.
    if found and calls.table.height >= FAIR_SHARE * calls.searched:
        return found
    sample = tallest_features(sample, settings, UNIT_SAMPLE)
    odds = fragment_spacing(sample).log_odds
    looks_unit, hint = odds <= -DECISIVE, _hinted(calls.strong(2))
    if found and not looks_unit:
        return found
    if odds <= 0:
        coarse = find_calls(program, sample, settings, (UNIT, UNIT))
        strong = coarse.strong(2)
        is_fair = strong.table.height >= max(FAIR_SHARE * coarse.searched, 1)
        if (looks_unit or (is_fair and not hint)) and (own := _fitted(coarse, (UNIT, UNIT))):
            return own
        if is_fair and _needs_unit(strong, calls):
            return Hinted(*FEW_UNIT, looks_unit=True)
    if not looks_unit and not _has_accurate_precursors(calls):
        coarse = find_calls(program, sample, settings, (UNIT, ACCURATE))
        if coarse.strong(2).species >= FEWEST_SPECIES and (
            own := _fitted(coarse, (UNIT, ACCURATE))
        ):
            return own
        step = rounding_step(coarse.table["mz"].to_numpy())
        if not hint and step and coarse.table.height >= max(FAIR_SHARE * coarse.searched, 1):
            return Hinted(Tolerance(0, min(step, UNIT.daltons)))
    return found or (hint or Hinted())._replace(looks_unit=looks_unit)


def _needs_unit(coarse: Calls, accurate: Calls) -> bool:
    """Whether most of the matched fragments are too far off for an accurate analyser."""
    fragments = coarse.fragments
    daltons = fragments.select((pl.col("ppm") * pl.col("expected_mz")).abs() * 1e-6).to_series()
    return bool(np.median(daltons.to_numpy()) > UNIT_SPREAD / 2) and (
        fragments.height > accurate.strong(2).fragments.height
    )
