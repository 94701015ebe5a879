"""Flags features that another lipid may have made: in-source fragments, adducts and isotopes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints, pairs_near, pairs_within
from fragrules.base.binding import load_model
from fragrules.base.resources import RULES
from fragrules.chem.adduct import Adduct
from fragrules.chem.formula import parse_formula
from fragrules.chem.isotopes import expected_ratio
from fragrules.chem.tolerance import Tolerance
from fragrules.engine import layout as lay
from fragrules.engine.search import Search
from fragrules.language.in_source import Breakup, InSourceFile

DOUBLE_BOND = parse_formula("H2").mass
FEWEST_CARBONS = 8 / 9
"""An overlap must hold for a lipid with only this share of the usual carbons."""
STRAYS_TO_WARN = 5
OVERLAP_SHARE = 0.25
"""The share of a feature's signal that a neighbour's M+2 must be able to account for."""


def load_source_rules(path: str | None) -> InSourceFile:
    file = Path(path) if path else RULES / "artifacts" / "in_source.yaml"
    return load_model(InSourceFile, file)


def _isotope_overlap(
    table: pl.DataFrame, found: Search, tolerance: Tolerance, reach: float
) -> Bools:
    features = found.evidence.features
    charge = np.abs(found.program.plans["charge"][table["entry"].to_numpy()])
    lighter = table["expected_mz"].to_numpy() - DOUBLE_BOND / charge
    rows, neighbours = pairs_near(
        features["mz"].to_numpy(), features["rt"].to_numpy(), lighter, table["rt"].to_numpy(),
        tolerance.at(lighter), reach,
    )  # fmt: skip
    ratio = (FEWEST_CARBONS * expected_ratio(lighter * charge))[rows] ** 2 / 2
    spilled = ratio * features["intensity"].to_numpy()[neighbours]
    is_monoisotopic = features["isotope"].to_numpy()[neighbours] == 0
    flagged = np.zeros(table.height, bool)
    flagged[
        rows[is_monoisotopic & (spilled >= OVERLAP_SHARE * table["intensity"].to_numpy()[rows])]
    ] = True
    return flagged


def _shares_chains(parents: pl.DataFrame, products: pl.DataFrame, found: Search) -> Bools:
    """Row by row: whether the product's chains can be the parent's, or all but one, or one."""
    program = found.program
    counts = np.array([len(entry.lipid.pools) for entry in program.entries])
    kept, whole = counts[products["entry"].to_numpy()], counts[parents["entry"].to_numpy()]
    own, total = products["code"].to_numpy(), parents["code"].to_numpy()
    single = np.where(kept == 1, own, total - own)
    rows = found.matches.readings["chains"][parents["reading"].to_numpy()]
    is_chain = ((rows >= 0) & (program.chains["code"][rows] == single[:, None])).any(axis=1)
    could_be = np.isin(total - own, program.chains["code"][program.chains["rare"] == 0])
    known = parents["level"].to_numpy() >= lay.MOLECULAR
    shared = np.where(kept == whole, own == total, np.where(known, is_chain, could_be))
    return np.asarray(shared | (kept == 0))


def _named(table: pl.DataFrame) -> pl.DataFrame:
    """The readings of each feature's best species, where fragments support it."""
    called = pl.col("species_id") == pl.col("species_id").first().over("feature")
    return table.filter(called & (pl.col("level") > lay.PRECURSOR))


def _other_adducts(
    table: pl.DataFrame, found: Search, strays: Sequence[Adduct], tolerance: Tolerance, reach: float
) -> Bools:
    entries, parents = found.program.entries, _named(table).filter(rank=1)
    own = parents["entry"].to_numpy()
    charge, shift, molecules = np.array(
        [(e.adduct.charge, e.adduct.shift, e.adduct.molecules) for e in entries]
    )[own].T
    mass = (parents["expected_mz"].to_numpy() * np.abs(charge) - shift) / molecules
    mz, rt, intensity, rank = (table[name].to_numpy() for name in ("mz", "rt", "intensity", "rank"))
    flagged = np.zeros(table.height, bool)
    for stray in strays:
        searched = {entry.lipid for entry in entries if entry.adduct.name == stray.name}
        is_open = np.array([entry.lipid not in searched for entry in entries])[own]
        rows = np.flatnonzero(is_open & (np.sign(charge) == stray.polarity))
        wanted = stray.mz(mass[rows])
        above, below = pairs_near(
            mz, rt, wanted, parents["rt"].to_numpy()[rows], tolerance.at(wanted), reach
        )
        below = below[intensity[below] < parents["intensity"].to_numpy()[rows[above]]]
        flagged[below] = True
        if (count := np.sum(rank[np.unique(below)] == 1)) >= STRAYS_TO_WARN and not searched:
            found.evidence.notes.warnings.append(
                f"{count} names may be the {stray} ions of other lipids, which were not searched; "
                "they are flagged other_adduct"
            )
    return flagged


def _in_source(
    table: pl.DataFrame,
    found: Search,
    breakups: Sequence[Breakup],
    tolerance: Tolerance,
    reach: float,
) -> Bools:
    flagged = np.zeros(table.height, bool)
    table = table.with_row_index("row")
    named = _named(table).sort("rt", maintain_order=True)
    mz: Floats = table["mz"].to_numpy()
    for breakup in breakups:
        parents = named.filter(pl.col("class").is_in(breakup.parents))
        if not parents.height:
            continue
        products = table.filter(pl.col("class").is_in(breakup.products))
        below, above = pairs_within(parents["rt"].to_numpy(), products["rt"].to_numpy(), reach)
        small, large = products[below], parents[above]
        weaker = small["intensity"].to_numpy() < large["intensity"].to_numpy()
        rows: Ints = small["row"].to_numpy()
        if len(rows) and len(found.program.chains):
            flagged[rows[weaker & _shares_chains(large, small, found)]] = True
        for loss in breakup.losses:
            left = parents["expected_mz"].to_numpy() - loss.mass
            _, rows = pairs_near(
                mz,
                table["rt"].to_numpy(),
                left,
                parents["rt"].to_numpy(),
                tolerance.at(left),
                reach,
            )
            flagged[rows] = True
    return flagged


def with_artifacts(
    table: pl.DataFrame, found: Search, rules: InSourceFile, tolerance: Tolerance
) -> pl.DataFrame:
    """Add the flags to ranked readings. Bare spectra cannot show any of them."""
    if found.evidence.rt_window is None or not table.height:
        return table
    reach = found.evidence.rt_window / 2
    return table.with_columns(
        in_source=_in_source(table, found, rules.in_source, tolerance, reach),
        other_adduct=_other_adducts(table, found, rules.stray_adducts, tolerance, reach),
        isotope_overlap=_isotope_overlap(table, found, tolerance, reach),
    )
