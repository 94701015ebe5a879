"""Measures the mass errors of a run, taking it first for accurate and then for coarser."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.spread import robust_spread
from fragrules.chem.tolerance import Tolerance, rounding_step
from fragrules.confidence.calibration_calls import NOT_ISOLATED, Calls, find_calls, sampled
from fragrules.confidence.calibration_fit import (
    FRAGMENT_KNEES,
    PRECURSOR_KNEES,
    Errors,
    MassError,
    fit_error,
)
from fragrules.confidence.calibration_spacing import accuracy_odds
from fragrules.engine.compile import Program
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings

ACCURATE, UNIT = Tolerance(90, 0.035), Tolerance(0, 0.5)
"""The windows of the first search, and the widest tolerances that a measurement can give."""
SAMPLE, LARGE_SAMPLE, UNIT_SAMPLE = 600, 3000, 200
"""How many features are searched: at first, if lipids are rare, and in the costly unit window."""
FEWEST_SPECIES, PLENTY_OF_SPECIES = 15, 60
FEWEST_AGREEING = 5
CLUSTERED = 0.3
"""The largest spread, as a share of the window. Matches by chance spread by 0.74 of it."""
UNIT_ERROR = 0.015
"""In daltons. An accurate analyser's fragments are mostly nearer than this."""
UNIT_FILE, UNIT_SPECTRUM = -10.0, -2.5
"""Log odds, from the spacing of fragments, that show unit resolution."""
FEW_MARGIN, FEW_MEDIANS = 1.5, 4.0
"""A fragment that is off by more than so many median errors is a match by chance."""
FEW_PRECURSORS, FEW_FRAGMENTS = Tolerance(30, 0.01), Tolerance(60, 0.02)
"""How far a few ions may be off. The nearest common isobar of a precursor is 0.036 away."""
FEW_UNIT_PRECURSORS, FEW_UNIT_FRAGMENTS = Tolerance(0, 0.3), Tolerance(0, 0.45)
SHARED_PPM = 10.0

Windows = tuple[Tolerance, Tolerance]


class Measured(NamedTuple):
    precursors: MassError
    fragments: MassError
    calls: int


class Hinted(NamedTuple):
    """What the calls of a file ask for, where they are too few to measure by."""

    precursors: Tolerance = Tolerance()
    fragments: Tolerance = Tolerance()
    offset: float = 0.0


def _daltons(errors: Errors, offset: float = 0.0) -> Floats:
    return np.asarray(np.abs(errors.ppm - offset) * errors.expected * 1e-6)


def _is_clustered(errors: Errors, window: Tolerance = ACCURATE) -> bool:
    daltons = _daltons(errors, float(np.median(errors.ppm)))
    return robust_spread(daltons / window.at(errors.expected)) <= CLUSTERED


def _precursors_agree(calls: Calls) -> bool:
    return calls.species >= FEWEST_AGREEING and _is_clustered(calls.errors()[0], FEW_PRECURSORS)


def _fitted(calls: Calls, windows: Windows) -> Measured | None:
    if calls.species < FEWEST_SPECIES:
        return None
    fits = []
    for errors, window, knees in zip(
        calls.errors(), windows, (PRECURSOR_KNEES, FRAGMENT_KNEES), strict=True
    ):
        fit = fit_error(errors, knees)
        left = errors.ppm - fit.centre(errors.expected, errors.rt)
        if window == ACCURATE and not _is_clustered(errors._replace(ppm=left)):
            return None
        fits.append(fit)
    return Measured(fits[0], fits[1], calls.table.height)


def _hinted(calls: Calls) -> Hinted | None:
    """An offset counts if precursors and fragments share it; a lone one may be an isobar's."""
    precursors, fragments = calls.errors()
    if not (calls.is_fair_share or (_precursors_agree(calls) and _is_clustered(fragments))):
        return None
    own, theirs = float(np.median(precursors.ppm)), float(np.median(fragments.ppm))
    is_shared = (
        len(fragments.ppm) > 1
        and max(abs(own - theirs), robust_spread(fragments.ppm - theirs)) <= SHARED_PPM
        and min(abs(own), abs(theirs)) > SHARED_PPM
    )
    offset = own if is_shared else 0.0
    near = _daltons(precursors, offset) <= FEW_PRECURSORS.at(precursors.expected)
    if near.mean() < 0.5:
        return None
    furthest = float(np.abs(precursors.ppm[near] - offset).max())
    median, most = np.quantile(np.abs(fragments.ppm - offset), [0.5, 0.9])
    usual = float(min(most, FEW_MEDIANS * median))
    return Hinted(
        Tolerance(FEW_MARGIN * furthest).within(FEW_PRECURSORS),
        Tolerance(FEW_MARGIN * usual).within(FEW_FRAGMENTS),
        offset,
    )


def _unit_fragments(
    find: Callable[[Windows], Calls], accurate: Calls, looks_unit: bool
) -> Measured | Hinted | None:
    """A wide window names something in any file, so its calls must show that they need it."""
    calls = find((UNIT, UNIT))
    strong = calls.strong(2)
    if not strong.table.height:
        return None
    is_needed = np.median(_daltons(strong.errors()[1])) > UNIT_ERROR
    is_needed &= strong.fragments.height > accurate.strong(2).fragments.height
    if looks_unit and (found := _fitted(calls, (UNIT, UNIT))):
        return found
    if not (is_needed and strong.is_fair_share):
        return None
    precursors = FEW_PRECURSORS if _precursors_agree(strong) else FEW_UNIT_PRECURSORS
    return _fitted(calls, (UNIT, UNIT)) or Hinted(precursors, FEW_UNIT_FRAGMENTS)


def _unit_precursors(find: Callable[[Windows], Calls]) -> Measured | Hinted | None:
    """For accurate fragments under a precursor that is only the centre of an isolation window."""
    calls = find((UNIT, ACCURATE))
    if calls.strong(2).species >= FEWEST_SPECIES:
        return _fitted(calls, (UNIT, ACCURATE))
    step = rounding_step(calls.table["mz"].to_numpy())
    if calls.is_fair_share and np.median(_daltons(calls.errors()[0])) < step:
        return Hinted(Tolerance(0, step).within(UNIT))
    return None


def measure(
    program: Program, evidence: Evidence, settings: Settings
) -> tuple[Measured | Hinted, float]:
    """Also the share of spectra that are left unnamed and look like unit resolution."""
    sample, windows = sampled(evidence, settings, SAMPLE), (ACCURATE, ACCURATE)
    calls = find_calls(program, sample, settings, windows)
    has_more = calls.searched == SAMPLE and evidence.mode not in NOT_ISOLATED
    if has_more and calls.species < PLENTY_OF_SPECIES:
        calls = find_calls(program, sampled(evidence, settings, LARGE_SAMPLE), settings, windows)
    found: Measured | Hinted | None = _fitted(calls, windows)
    sample = sampled(sample, settings, UNIT_SAMPLE)
    odds, find = accuracy_odds(sample), partial(find_calls, program, sample, settings)
    looks_unit = bool(odds.sum() <= UNIT_FILE)
    unnamed = np.delete(odds, calls.table["feature"].to_numpy())
    unit_share = int(np.sum(unnamed <= UNIT_SPECTRUM)) / max(int(np.count_nonzero(odds)), 1)
    # In a large file of unit resolution, some ions are exact by luck.
    if found and (calls.is_fair_share or not looks_unit):
        return found, unit_share
    hint = _hinted(calls.strong(1))
    coarse = _unit_fragments(find, calls, looks_unit) if odds.sum() <= 0 else None
    # Only a measurement outranks a hint, and few spectra cannot give one.
    is_settled = hint is not None and calls.searched < FEWEST_SPECIES
    if not (coarse or looks_unit or is_settled or _precursors_agree(calls)):
        coarse = _unit_precursors(find)
        coarse = coarse if isinstance(coarse, Measured) else hint or coarse
    return coarse or found or hint or Hinted(), 1.0 if looks_unit else unit_share
