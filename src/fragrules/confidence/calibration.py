"""Corrects a run's mass errors, and sets from them the tolerances that were not given."""

from dataclasses import replace
from typing import NamedTuple

import polars as pl

from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.calibration_fit import LEVEL, MassError
from fragrules.confidence.calibration_measure import ACCURATE, UNIT, Hinted, Measured, measure
from fragrules.engine.compile import Program
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings

NARROWEST = {"precursor": Tolerance(6, 0.001), "fragment": Tolerance(10, 0.002)}
"""The tall ions that are measured are more exact than the weak ones that must match too."""
MERGED = Tolerance(0, 0.1)
"""At unit resolution a neighbour pulls a peak's m/z this far, however exact lone peaks are."""
USUAL_MZ = {"precursor": 700.0, "fragment": 300.0}
"""Where a tolerance and a spread are compared."""
CORRECT_FROM = 0.25
"""A smaller offset, as a share of the tolerance, costs no matches: only the score allows for it."""
TOO_TIGHT, TOO_WIDE = 2.0, 40.0
"""Given tolerances, in spreads, that draw a warning."""
UNIT_SPREAD = 0.025
"""In daltons."""
MIXED = 0.15
"""This share of spectra of unit resolution, among accurate ones, draws a warning."""


class Calibrated(NamedTuple):
    """A run as it is searched."""

    evidence: Evidence
    settings: Settings
    spread: Tolerance | None = None
    """The standard deviation of the precursors' error, if it was measured."""
    offset: float = 0.0
    """In ppm, as is the next: the mean error that was too small to correct."""
    fragment_offset: float = 0.0


class _Side(NamedTuple):
    """What is decided for the precursors, or for the fragments."""

    tolerance: Tolerance
    correction: MassError | None = None
    residual: float = 0.0


def _stated(settings: Settings) -> dict[str, Tolerance]:
    return {"precursor": settings.precursor_tolerance, "fragment": settings.fragment_tolerance}


def _fitting(what: str, error: MassError) -> Tolerance:
    if not error.reach.ppm:
        return error.reach.within(UNIT).rounded()
    return error.reach.covering(NARROWEST[what]).within(ACCURATE).rounded()


def _decide(what: str, error: MassError, stated: Tolerance, evidence: Evidence) -> _Side:
    mz, fitting, notes = USUAL_MZ[what], _fitting(what, error), evidence.notes
    traced = evidence.tolerances.get("ms1.mz_tolerance", Tolerance())
    if what == "precursor" and traced.daltons > MERGED.daltons:
        fitting = Tolerance(0, max(fitting.daltons, MERGED.daltons))
    tolerance = fitting if stated.provisional else stated
    spreads = tolerance.at(mz) / error.spread.at(mz)
    if not stated.provisional and not TOO_TIGHT <= spreads <= TOO_WIDE:
        harm = "true matches are lost" if spreads < TOO_TIGHT else "needless candidates compete"
        notes.warnings.append(
            f"the {what} tolerance is {stated}, but errors spread by {error.spread.rounded()}, so "
            f"{harm}; leave it out, or try --{what}-tolerance '{fitting}'"
        )
    if what == "fragment" and not stated.provisional and error.swing * mz * 1e-6 < stated.at(mz):
        # A given window that holds the whole curve stays where its author put it.
        error = replace(error, by_mz=LEVEL, by_time=LEVEL)
    if error.is_constant and abs(error.offset) * mz * 1e-6 < CORRECT_FROM * tolerance.at(mz):
        return _Side(tolerance, residual=error.offset)
    return _Side(tolerance, error)


def _described(what: str, error: MassError, side: _Side) -> str:
    facts = [f"spread {error.scatter:.1f}"]
    if not error.spread.ppm:
        facts = ["unit resolution"] if error.spread.daltons >= UNIT_SPREAD else []
        facts += [f"spread {error.spread.daltons:.2g} Da"]
    curves = (("m/z", error.by_mz), ("time", error.by_time))
    facts += [f"changes by {curve.span:.1f} ppm with {x}" for x, curve in curves if curve.span]
    is_whole = side.correction is not None and side.correction == error
    facts += ["corrected" if is_whole else "offset corrected"] if side.correction else []
    return f"{what}s {error.offset:+z.1f} ppm ({', '.join(facts)})"


def _from_measurement(found: Measured, settings: Settings, evidence: Evidence) -> list[_Side]:
    sides, parts = [], []
    for (what, stated), error in zip(_stated(settings).items(), found[:2], strict=True):
        sides.append(_decide(what, error, stated, evidence))
        parts.append(_described(what, error, sides[-1]))
    evidence.notes.info.append(f"mass error in {found.calls} confident calls: {'; '.join(parts)}")
    return sides


def _from_hint(hint: Hinted, settings: Settings, notes: Notes) -> list[_Side]:
    """A preset says more about the instrument than a few spectra can."""
    notes.info.append("too few confident calls to measure the mass error")
    starts = _stated(settings)
    sides = [_Side(start) for start in starts.values()]
    if settings.preset is None:
        offset = MassError(hint.offset) if hint.offset else None
        sides = [
            _Side(start.covering(asked.rounded()), offset) if start.provisional else _Side(start)
            for start, asked in zip(starts.values(), hint[:2], strict=True)
        ]
    changes = [
        f"{what}s within {side.tolerance}"
        + (f" of an offset of {hint.offset:+.0f} ppm" if side.correction else "")
        for (what, start), side in zip(starts.items(), sides, strict=True)
        if side.correction or side.tolerance.at(USUAL_MZ[what]) > 2 * start.at(USUAL_MZ[what])
    ]
    if changes:
        notes.warnings.append(
            f"the best readings need {' and '.join(changes)}, which so few spectra cannot "
            "confirm; give a preset or the tolerances if the instrument is more exact"
        )
    return sides


def _corrected(evidence: Evidence, precursors: _Side, fragments: _Side) -> Evidence:
    def shifted(table: pl.DataFrame, side: _Side, rt: pl.Series) -> pl.DataFrame:
        if side.correction is None:
            return table
        mz = table["mz"].to_numpy()
        return table.with_columns(mz=mz / (1 + side.correction.centre(mz, rt.to_numpy()) * 1e-6))

    rt = evidence.features["rt"]
    return replace(
        evidence,
        features=shifted(evidence.features, precursors, rt),
        fragments=shifted(evidence.fragments, fragments, rt.gather(evidence.fragments["feature"])),
    )


def calibrate(program: Program, evidence: Evidence, settings: Settings) -> Calibrated:
    """The evidence that is returned lists the tolerances to search with, as its settings do."""
    settings, notes, spread = settings.with_tolerances(evidence.tolerances), evidence.notes, None
    sides = [_Side(start) for start in _stated(settings).values()]
    if settings.calibrate and evidence.fragments.height:
        found, unit_share = measure(program, evidence, settings)
        if isinstance(found, Measured):
            sides, spread = _from_measurement(found, settings, evidence), found.precursors.spread
        else:
            sides = _from_hint(found, settings, notes)
        if unit_share >= MIXED and sides[1].tolerance.daltons <= ACCURATE.daltons:
            notes.warnings.append(
                f"{'many' if unit_share < 1 else 'the'} spectra look like unit resolution, but "
                f"fragments are matched within {sides[1].tolerance}; if they are, annotate them "
                "apart, with --preset iontrap"
            )
    precursors, fragments = sides
    used = {"precursor_tolerance": precursors.tolerance, "fragment_tolerance": fragments.tolerance}
    if any(start.provisional for start in _stated(settings).values()):
        also = f", fragments {fragments.tolerance}" if evidence.fragments.height else ""
        notes.info.append(f"tolerances: precursors {precursors.tolerance}{also}")
    evidence = replace(_corrected(evidence, *sides), tolerances=evidence.tolerances | used)
    settings = settings.with_tolerances(used)
    return Calibrated(evidence, settings, spread, precursors.residual, fragments.residual)
