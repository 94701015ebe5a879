"""Flags the readings whose signal is clipped, or is in part a neighbour's isotope."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, pairs_near
from fragrules.chem.formula import CARBON_13_SHIFT, parse_formula
from fragrules.chem.isotopes import expected_ratio
from fragrules.chem.tolerance import Tolerance
from fragrules.engine.search import Search
from fragrules.signal.isotopes import LARGE_OVERLAP

DOUBLE_BOND = parse_formula("H2").mass
FEWEST_CARBONS = 8 / 9
"""An estimated overlap must hold for a lipid with only this share of the usual carbons."""
NEIGHBOUR_TOLERANCE = Tolerance(10, 0.005)


def _estimated_overlap(table: pl.DataFrame, found: Search, reach: float) -> Floats:
    """For tables that list no isotope peaks: the M+2 of a feature with one more double bond."""
    features = found.evidence.features
    mz, rt, intensity, isotope = (
        features[name].to_numpy() for name in ("mz", "rt", "intensity", "isotope")
    )
    charge = np.abs(found.program.plans["charge"][table["entry"].to_numpy()])
    lighter, times = table["mz"].to_numpy() - DOUBLE_BOND / charge, table["rt"].to_numpy()
    width = NEIGHBOUR_TOLERANCE.at(lighter)
    rows, neighbours = pairs_near(mz, rt, lighter, times, width, reach)
    ratio = (FEWEST_CARBONS * expected_ratio(lighter * charge))[rows] ** 2 / 2
    spilled = np.zeros(table.height)
    np.maximum.at(spilled, rows, ratio * intensity[neighbours] * (isotope[neighbours] == 0))
    # Where the M+1 is listed, the cluster has been followed and the overlap is measured.
    rows, between = pairs_near(mz, rt, lighter + CARBON_13_SHIFT / charge, times, width, reach)
    spilled[rows[isotope[between] > 0]] = 0
    return np.asarray(spilled / np.maximum(table["intensity"].to_numpy(), 1e-9))


def with_isotope_flags(table: pl.DataFrame, found: Search) -> pl.DataFrame:
    """Add the Boolean columns `saturated` and `isotope_overlap` to readings."""
    evidence = found.evidence
    own = evidence.features.select("saturated", "overlap", "height")[table["feature"]]
    overlap = own["overlap"].to_numpy()
    if evidence.rt_window is not None and own["height"].has_nulls():
        overlap = np.fmax(overlap, _estimated_overlap(table, found, evidence.rt_window / 2))
    return table.with_columns(saturated=own["saturated"], isotope_overlap=overlap >= LARGE_OVERLAP)
