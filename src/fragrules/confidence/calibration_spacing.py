"""Tells accurate spectra from those of unit resolution, without naming anything in them.

The peaks of any organic ion lie small neutral groups apart. An accurate spectrum shows those
distances exactly, whatever its offset; at unit resolution they are right only to the nearest unit.
"""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.chem.formula import CARBON_13_SHIFT, parse_formula
from fragrules.chem.tolerance import rounding_step
from fragrules.model.evidence import Evidence

GROUPS = ("H2", "CH2", "H2O", "C2H2", "CO", "C2H4", "CO2")
PEAKS_PER_SPECTRUM = 12
NEAR, EXACT = 0.25, 0.005
"""In daltons."""
EXACT_IF_ACCURATE, EXACT_IF_UNIT = 0.45, 0.08
"""The shares of near distances that are exact."""


def accuracy_odds(evidence: Evidence) -> Floats:
    """For each feature: the log odds of accurate masses against unit resolution."""
    # One peak a nominal mass, so that the points of a profile count once.
    peaks = (
        evidence.fragments.sort("intensity", descending=True, maintain_order=True)
        .filter(pl.struct("feature", (pl.col("mz") * 0.9995).round()).is_first_distinct())
        .group_by("feature")
        .head(PEAKS_PER_SPECTRUM)
        .select("feature", "mz")
    )
    masses = np.array([CARBON_13_SHIFT, *(parse_formula(group).mass for group in GROUPS)])
    pairs = peaks.join(peaks, "feature").select("feature", apart=pl.col("mz") - pl.col("mz_right"))
    pairs = pairs.filter(pl.col("apart").is_between(0, masses.max() + 1, closed="none"))
    apart = pairs["apart"].to_numpy()
    misses, by_chance = (np.abs(apart[:, None] - own).min(axis=1) for own in (masses, masses + 0.5))
    is_exact = (misses < EXACT) & (rounding_step(peaks["mz"].to_numpy()) < 0.1)
    # Noise lies as often half a unit off, and says nothing about the resolution.
    inexact = 1.0 * ((misses < NEAR) & ~is_exact) - (by_chance < NEAR)
    hit = np.log(EXACT_IF_ACCURATE / EXACT_IF_UNIT)
    miss = np.log((1 - EXACT_IF_ACCURATE) / (1 - EXACT_IF_UNIT))
    odds = np.bincount(pairs["feature"], hit * is_exact + miss * inexact, evidence.features.height)
    return odds.astype(np.float64)
