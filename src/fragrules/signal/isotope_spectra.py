"""Tells the spectrum of an isotope peak from that of a monoisotopic ion.

The heavy atoms of an isolated M+2 fall on either side of each broken bond, so every fragment is a
triplet, with a second peak several times as tall as even the widest isolation window lets it be.
"""

from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints, pairs_near
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.isotopes import expected_ratio
from fragrules.model.evidence import Evidence
from fragrules.signal.isotope_kernels import TOO_HIGH

REACH = 0.008
"""Daltons. Neighbouring peaks share most of their error, so this holds for any accurate mass."""
PRECURSOR_WIDTH, ISOLATION = 3.5, 0.7
SMALLEST = 0.005
"""Of the base peak. Smaller peaks cannot change a verdict, and are most of a spectrum."""
STEEPEST = 10.0
"""A peak that much lower than the next is its satellite, and starts no triplet."""
MOSTLY, HALF = 0.75, 0.5
_MZ_SPAN = 1e5


def triplet_shares(features: pl.DataFrame, fragments: pl.DataFrame) -> Floats:
    """The share of each feature's fragment signal that lies in such triplets; NaN without any."""
    owner, mz, height = (fragments[name].to_numpy() for name in ("feature", "mz", "intensity"))
    height = height * (np.abs(mz - features["mz"].to_numpy()[owner]) > PRECURSOR_WIDTH)
    tallest = np.zeros(features.height, height.dtype)
    np.maximum.at(tallest, owner, height)
    counted = np.flatnonzero((height > 0) & (height >= SMALLEST * tallest[owner]))
    owner, mz, height = owner[counted], mz[counted], height[counted]
    place, summed = owner * _MZ_SPAN + mz, np.append(0, np.cumsum(height, dtype=np.float64))

    def signal(places: Floats, steps: int) -> Floats:
        """Summed, because a feature may have a scan at each of several energies."""
        at = places + steps * CARBON_13_SHIFT
        low, high = (np.searchsorted(place, at + side * REACH) for side in (-1, 1))
        return np.asarray(summed[high] - summed[low])

    heavier = place + CARBON_13_SHIFT
    following = np.append(place, np.inf)[np.searchsorted(place, heavier - REACH)]
    rows = np.flatnonzero(following < heavier + REACH)
    before, first, second, third = (signal(place[rows], steps) for steps in (-1, 0, 1, 2))
    is_heavy = (second > TOO_HIGH * expected_ratio(mz[rows]) * first) & (third > 0)
    starts = is_heavy & (second < STEEPEST * first) & (before * STEEPEST <= first)
    # The third peak may also start the triplet of a fragment with one double bond fewer.
    lighter = place[rows] - 2 * CARBON_13_SHIFT
    low, high = (np.searchsorted(place[rows[starts]], lighter + side * REACH) for side in (-1, 1))
    # Or that fragment is monoisotopic, and then it lies far above what the binomial allows.
    heavy = second + np.minimum(third, 2 * second**2 / first)
    whole = np.select([starts, is_heavy & (high > low)], [first + heavy, heavy])
    weights = whole * height[rows] / first
    total = np.bincount(owner, height, features.height)
    return np.bincount(owner[rows], weights, features.height) / np.where(total > 0, total, np.nan)


def scan_verdicts(features: pl.DataFrame, fragments: pl.DataFrame) -> Ints:
    """-1 for the spectrum of an isotope, 1 for that of a monoisotopic ion, 0 if unclear."""
    shares = triplet_shares(features, fragments)
    return np.asarray((shares < HALF).astype(np.int8) - (shares >= MOSTLY))


def _beside_an_isotope(features: pl.DataFrame, rt_window: float) -> Bools:
    mz, rt, number = (features[name].to_numpy() for name in ("mz", "rt", "isotope"))
    width = np.full(len(mz), ISOLATION)
    rows, _ = pairs_near(mz[number > 0], rt[number > 0], mz, rt, width, rt_window / 2)
    return np.bincount(rows, minlength=len(mz)) > 0


def without_isotope_spectra(evidence: Evidence) -> Evidence:
    """Keep spectra of triplets from being searched. The precursors must have been isolated.

    An ion that the survey shows under or beside an isotope keeps its scan.
    """
    features, fragments = evidence.features, evidence.fragments
    unexplained = ((features["isotope"] == 0) & (features["overlap"] == 0)).to_numpy()
    is_isotope = unexplained & (scan_verdicts(features, fragments) < 0)
    if evidence.rt_window is not None and is_isotope.any():
        is_isotope &= ~_beside_an_isotope(features, evidence.rt_window)
    if not is_isotope.any():
        return evidence
    evidence.notes.info.append(
        f"{is_isotope.sum()} spectra are of isotope peaks, as their fragments are triplets; "
        "they are not searched"
    )
    if evidence.rt_window is not None:  # the isotope may only have been isolated with the peak
        return replace(evidence, fragments=fragments.filter(~is_isotope[fragments["feature"]]))
    number = np.where(is_isotope, 2, features["isotope"]).astype(np.int8)
    return replace(evidence, features=features.with_columns(isotope=number))
