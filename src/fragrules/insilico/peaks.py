"""The peaks that take part in scoring."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, pairs_within
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.isotopes import HEAVY_ATOM_STEP, expected_ratio
from fragrules.chem.tolerance import Tolerance
from fragrules.language.fragmentation import Exponents
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings
from fragrules.signal.isotope_kernels import TOO_HIGH

# The scales on which MetFrag's exponents work.
BASE_PEAK, MOLECULE_MASS = 999.0, 10.0
PRECURSOR_MARGIN = 3.0
"""Peaks this close to the precursor are its neighbours in the isolation window."""


@dataclass(frozen=True)
class Peaks:
    """By feature and m/z."""

    table: pl.DataFrame
    """The rows of the evidence's fragments."""
    starts: Ints
    mz: Floats
    width: Floats
    weight: Floats
    """A peak's factor in the score, for a molecule of mass 1."""

    @property
    def counts(self) -> Ints:
        return np.diff(self.starts)


def peak_weights(mz: Floats, relative_intensity: Floats, exponents: Exponents) -> Floats:
    heights = (relative_intensity * BASE_PEAK) ** exponents.intensity
    return np.asarray((mz * MOLECULE_MASS) ** exponents.mass * heights)


def _neighbours(table: pl.DataFrame, below: float, tolerance: Tolerance) -> tuple[Ints, Ints]:
    """Each peak with every peak of its spectrum that lies `below` under it."""
    mz = table["mz"].to_numpy()
    line = table["feature"].to_numpy() * (mz.max(initial=0) + 10) + mz  # one ascending axis
    return pairs_within(line, line - below, tolerance.at(mz))


def apexes(table: pl.DataFrame, tolerance: Tolerance) -> pl.DataFrame:
    """The peaks with no taller one within the tolerance, so that a profile counts only once."""
    own, other = _neighbours(table, 0, tolerance)
    height = table["intensity"].to_numpy()
    lower = (height[own] < height[other]) | ((height[own] == height[other]) & (own > other))
    return table.filter(np.bincount(own[lower], minlength=table.height) == 0)


def without_isotopes(table: pl.DataFrame, tolerance: Tolerance) -> pl.DataFrame:
    """Drops peaks one 13C above another that are no taller than its carbons allow."""
    heavier, lighter = _neighbours(table, CARBON_13_SHIFT, tolerance)
    mz, height = table["mz"].to_numpy(), table["intensity"].to_numpy()
    expected = expected_ratio(mz[lighter]) + HEAVY_ATOM_STEP
    is_isotope = (height[heavier] <= TOO_HIGH * expected * height[lighter]) & (lighter < heavier)
    return table.filter(np.bincount(heavier[is_isotope], minlength=table.height) == 0)


def informative_peaks(evidence: Evidence, settings: Settings, exponents: Exponents) -> Peaks:
    """Fragments without isotope peaks, the precursor, and what is too heavy to come from it."""
    table = apexes(evidence.fragments, settings.fragment_tolerance)
    table = without_isotopes(table, settings.isotope_tolerance)
    precursor, charge = evidence.features.select("mz", "charge")[table["feature"]]
    is_apart = (table["mz"] - precursor).abs() > PRECURSOR_MARGIN
    table = table.filter(is_apart & (table["mz"] < precursor * charge.clip(1)))
    feature, mz = table["feature"].to_numpy(), table["mz"].to_numpy()
    intensity = pl.col("intensity").cast(pl.Float64)
    relative = table.select(intensity / intensity.max().over("feature")).to_series().to_numpy()
    return Peaks(
        table,
        np.searchsorted(feature, np.arange(evidence.features.height + 1)),
        mz,
        settings.fragment_tolerance.at(mz),
        peak_weights(mz, relative, exponents),
    )
