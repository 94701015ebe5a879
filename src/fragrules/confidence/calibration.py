"""Measures a run's mass error on its confident calls, and corrects for it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.chem.tolerance import Tolerance
from fragrules.engine.compile import Program
from fragrules.engine.match import retrace
from fragrules.engine.rank import clear_winners
from fragrules.engine.search import Search, search, searchable
from fragrules.model.evidence import Evidence, Notes
from fragrules.model.settings import Settings

SAMPLE = 1500
"""How many features, the most intense first, the first pass looks at."""
WIDENING_PPM = 12.0
FEWEST_CALLS = 15
LEAST_SPREAD_PPM = 1.0
"""Files of computed precursors have no spread at all; no instrument is trusted beyond this."""
CORRECT_FROM = 0.25
"""A smaller offset, as a share of the tolerance, costs no matches: only the score allows for it."""
TOO_TIGHT, TOO_WIDE = 2.0, 40.0
"""Tolerances, in spreads, that draw a warning."""


class MassError(NamedTuple):
    """In ppm."""

    offset: float
    spread: float
    tolerance: float

    @property
    def correction(self) -> float:
        return self.offset if abs(self.offset) >= CORRECT_FROM * self.tolerance else 0.0

    @property
    def residual(self) -> float:
        return self.offset - self.correction


class Calibration(NamedTuple):
    precursors: MassError
    fragments: MassError
    calls: int


class Calibrated(NamedTuple):
    """A run as it is searched."""

    evidence: Evidence
    settings: Settings
    spread: Tolerance | None = None
    """The standard deviation of the precursors' error, if it was measured."""
    offset: float = 0.0
    """In ppm, as is the next: the mean error that was too small to correct."""
    fragment_offset: float = 0.0


def robust_spread(deviations: Floats) -> float:
    return float(1.4826 * np.median(np.abs(deviations)))


def _mass_error(observed: Floats, expected: Floats, tolerance: Tolerance) -> MassError:
    errors = (observed / expected - 1) * 1e6
    offset = float(np.median(errors))
    allowed = float(np.quantile(tolerance.at(expected) / expected, 0.1)) * 1e6
    return MassError(offset, robust_spread(errors - offset), allowed)


def _widened(tolerance: Tolerance) -> Tolerance:
    return Tolerance(tolerance.ppm + WIDENING_PPM, tolerance.daltons * 1.3)


def _first_pass(program: Program, evidence: Evidence, settings: Settings) -> Search:
    rows = searchable(evidence, settings)
    base_peak = evidence.features["base_peak"].to_numpy()[rows]
    rows = np.sort(rows[np.argsort(-base_peak, kind="stable")[:SAMPLE]])
    wide = {
        "precursor_tolerance": _widened(settings.precursor_tolerance),
        "fragment_tolerance": _widened(settings.fragment_tolerance),
    }
    settings = settings.model_copy(update=wide)
    # Nothing is known of the error yet, so it must not decide between readings.
    return search(
        program, evidence.of_features(rows), settings, spread=settings.precursor_tolerance
    )


def _measure(program: Program, evidence: Evidence, settings: Settings) -> Calibration | None:
    """None if too few calls are confident."""
    if evidence.features.height < FEWEST_CALLS or not evidence.fragments.height:
        return None
    found = _first_pass(program, evidence, settings)
    confident = clear_winners(found.table)
    if confident.select("lipid", "code").n_unique() < FEWEST_CALLS:
        return None
    rows = confident["reading"].to_numpy()
    matches = found.matches
    steps = retrace(
        program, found.spectra, matches.candidates[rows], matches.readings["chains"][rows], True
    )
    # Each call's tallest fragment: weak peaks are the least exact, and the likeliest by chance.
    order = np.lexsort((-found.spectra.intensity[steps["peak"]], steps["reading"]))
    tallest = steps[order[np.diff(steps["reading"][order], prepend=-1) > 0]]
    return Calibration(
        _mass_error(
            confident["mz"].to_numpy(),
            confident["expected_mz"].to_numpy(),
            settings.precursor_tolerance,
        ),
        _mass_error(found.spectra.mz[tallest["peak"]], tallest["mz"], settings.fragment_tolerance),
        confident.height,
    )


def _corrected(evidence: Evidence, calibration: Calibration) -> Evidence:
    def shifted(table: pl.DataFrame, error: MassError) -> pl.DataFrame:
        if not error.correction:
            return table
        return table.with_columns(pl.col("mz") / (1 + error.correction * 1e-6))

    return replace(
        evidence,
        features=shifted(evidence.features, calibration.precursors),
        fragments=shifted(evidence.fragments, calibration.fragments),
    )


def _report(calibration: Calibration | None, notes: Notes) -> None:
    if calibration is None:
        notes.info.append("too few confident calls to measure the mass error")
        return
    parts = []
    for what, error in (("precursor", calibration.precursors), ("fragment", calibration.fragments)):
        done = ", corrected" if error.correction else ""
        parts.append(f"{what}s {error.offset:+z.1f} ppm (spread {error.spread:.1f}{done})")
        fit = (
            f"the {what} tolerance is about {error.tolerance:.0f} ppm, "
            f"but errors spread by {error.spread:.1f} ppm"
        )
        advice = f"--{what}-tolerance {np.ceil(4 * max(error.spread, 2 * LEAST_SPREAD_PPM)):.0f}ppm"
        if error.tolerance < TOO_TIGHT * error.spread:
            notes.warnings.append(f"{fit}, so true matches are lost; try {advice}")
        elif error.tolerance > TOO_WIDE * max(error.spread, LEAST_SPREAD_PPM):
            notes.warnings.append(f"{fit}, so needless candidates compete; try {advice}")
    notes.info.append(f"mass error in {calibration.calls} confident calls: {'; '.join(parts)}")


def calibrate(program: Program, evidence: Evidence, settings: Settings) -> Calibrated:
    if not (settings.calibrate and evidence.fragments.height):
        return Calibrated(evidence, settings)
    found = _measure(program, evidence, settings)
    _report(found, evidence.notes)
    if found is None:
        return Calibrated(evidence, settings)
    spread = Tolerance(max(found.precursors.spread, LEAST_SPREAD_PPM))
    offsets = found.precursors.residual, found.fragments.residual
    return Calibrated(_corrected(evidence, found), settings, spread, *offsets)
