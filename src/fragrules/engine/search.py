"""One pass of the engine over evidence: candidates, fragments, adducts and scores."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints
from fragrules.chem.tolerance import Tolerance
from fragrules.engine import layout as lay
from fragrules.engine.adducts import check_companions, drop_unbacked, group_adducts
from fragrules.engine.compile import Program
from fragrules.engine.match import Matches, Spectra, match
from fragrules.engine.score import readings_table, with_scores
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings

SPREADS_PER_TOLERANCE = 3


@dataclass(frozen=True)
class Search:
    program: Program
    evidence: Evidence
    spectra: Spectra
    matches: Matches
    table: pl.DataFrame
    """The scored readings, in the order of `matches`."""


def usual_spread(tolerance: Tolerance) -> Tolerance:
    """Of the precursors' error, where it has not been measured."""
    return Tolerance(
        tolerance.ppm / SPREADS_PER_TOLERANCE, tolerance.daltons / SPREADS_PER_TOLERANCE
    )


def searchable(evidence: Evidence, settings: Settings) -> Ints:
    """The monoisotopic features within the chosen time range."""
    wanted = (pl.col("isotope") == 0) & (pl.col("polarity") != 0)
    if settings.rt_range:
        wanted &= pl.col("rt").is_between(*settings.rt_range).fill_null(True)
    return np.flatnonzero(evidence.features.select(wanted).to_series().to_numpy())


def search(
    program: Program,
    evidence: Evidence,
    settings: Settings,
    spread: Tolerance | None = None,
    offset: float = 0.0,
    spectra: Spectra | None = None,
    advance: Callable[[float], None] | None = None,
) -> Search:
    """`spread` and `offset` describe the precursors' mass error, if it has been measured."""
    tolerance = settings.precursor_tolerance
    spectra = spectra or Spectra.of(evidence, settings.fragment_tolerance)
    features = searchable(evidence, settings)
    matches = match(program, evidence, spectra, features, tolerance, advance)
    table = check_companions(
        readings_table(program, evidence, matches), program, evidence, tolerance
    )
    table = drop_unbacked(group_adducts(table, evidence.rt_window), program, evidence)
    table = with_scores(table, spread or usual_spread(tolerance), offset)
    return Search(program, evidence, spectra, matches, table)


def why_nothing(found: Search, settings: Settings) -> str:
    """The step at which the candidates ran out."""
    evidence, outcomes = found.evidence, found.matches.outcomes
    count, candidates = len(searchable(evidence, settings)), outcomes.total()
    if not evidence.features.height:
        return "peak detection found no feature; lower ms1.min_points or ms1.signal_to_noise"
    if not found.program.entries:
        return "the chosen classes and adducts have no ions of this polarity"
    if not count:
        return f"none of the {evidence.features.height} features lies within rt_range"
    if not candidates:
        return (
            f"no precursor of the rules is within {settings.precursor_tolerance} of any of the "
            f"{count} features; check the polarity, the adducts and the precursor tolerance"
        )
    start = f"{count} features gave {candidates} candidates by precursor mass"
    if max(+outcomes) >= lay.PRECURSOR:
        return f"{start}; those that their fragments support lack a required companion adduct"
    if not outcomes[lay.NO_CHAINS]:
        return (
            f"{start}, but none passed its class fragments within {settings.fragment_tolerance}; "
            "check the preset and the fragment tolerance"
        )
    return (
        f"{start}; {candidates - outcomes[lay.NO_CHAINS]} failed at the class fragments and the "
        f"other {outcomes[lay.NO_CHAINS]} at the chain fragments; check the fragment tolerance"
    )
