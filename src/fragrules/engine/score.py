"""Scores readings. docs/method.md explains the terms."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints, Records
from fragrules.chem.levels import LEVELS
from fragrules.chem.names import ether_prefix
from fragrules.chem.tolerance import Tolerance
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program, once_a_program
from fragrules.engine.match import Matches
from fragrules.model.evidence import Evidence

TERMS = {
    "explained": pl.col("explained").clip(0, 1).sqrt(),
    "evidence": pl.col("evidence").sqrt(),
    "coverage": (pl.col("matched") / pl.col("expected")).fill_nan(0),
    "fragment_error": -(pl.col("error") / pl.col("peaks")).fill_nan(0),
    "precursor_error": -(pl.col("deviation") ** 2 / 2).log1p(),
    "rare_chains": -pl.col("rare").cast(pl.Float64),
    "rarity": -pl.col("rarity"),
}
# Within the range that benchmarks/score_weights.py fits over its folds, so that
# a point is a factor of e in the odds.
WEIGHTS = {
    "explained": 3.0, "evidence": 1.6, "coverage": 3.0, "fragment_error": 2.2,
    "precursor_error": 1.1, "rare_chains": 1.0, "rarity": 1.3,
}  # fmt: skip
# Set by judgement: labelled spectra come without runs.
COMPANION_POINTS = 1.0
UNCHECKED_COMPANION_POINTS = 2.0
ISOMER_POINTS = 4.0


_OF_ENTRY = np.dtype(
    [("lipid", np.int32), ("rarity", np.float64), ("family", np.int64), ("backbone", np.float64),
     ("by_mass", bool), ("max_level", np.int64)]
)  # fmt: skip


@once_a_program
def _of_entries(program: Program) -> Records:
    classes = {lipid: i for i, lipid in enumerate(dict.fromkeys(e.lipid for e in program.entries))}
    heads = {head: i for i, head in enumerate(dict.fromkeys(lipid.head for lipid in classes))}
    rows = [
        (
            classes[lipid],
            lipid.spec.rarity + ion.rarity,
            2 * heads[lipid.head] + bool(ether_prefix(lipid.kinds)),
            lipid.backbone.mass,
            ion.mass_alone == "species",
            lay.PRECURSOR + LEVELS.index(lipid.spec.max_level),
        )
        for lipid, ion, _ in program.entries
    ]
    return np.array(rows, _OF_ENTRY)


def _species_ids(entries: Records, candidates: Records) -> Ints:
    """Equal for readings of one shorthand class and formula, such as O-36:5 and P-36:4."""
    mass = np.rint((entries["backbone"] + candidates["total"]) * 1e3).astype(np.int64)
    return np.asarray((entries["family"] << 32) + mass)


def _levels(entries: Records, evidence: Evidence, matches: Matches) -> Ints:
    """The kernel's levels, within what each class may claim."""
    readings, candidates = matches.readings, matches.candidates
    least = np.where(
        entries["by_mass"] & (evidence.fragments.height > 0), lay.SPECIES, lay.PRECURSOR
    )
    levels = np.clip(readings["level"], least, entries["max_level"])
    # One peak and a remainder are too little to name rarer chains than the sum needs.
    unusual = readings["rare"] > candidates["rare"]
    rows = np.flatnonzero(unusual & (readings["peaks"] - readings["class_peaks"] == 1))
    chains = readings["chains"][rows]
    rows = rows[((chains != chains[:, :1]) & (chains >= 0)).any(axis=1)]
    levels[rows] = np.minimum(levels[rows], lay.SPECIES)
    return np.asarray(levels)


def readings_table(program: Program, evidence: Evidence, matches: Matches) -> pl.DataFrame:
    """One row a reading; `reading` is its index in `matches`."""
    candidates, readings = matches.candidates, matches.readings
    entries = _of_entries(program).take(candidates["entry"])
    measures = (
        "support",
        "evidence",
        "explained",
        "matched",
        "expected",
        "error",
        "penalty",
        "peaks",
        "isomer",
        "ambiguous_chains",
        "rare",
    )
    table = pl.DataFrame(
        {
            "reading": np.arange(len(readings)),
            "feature": candidates["feature"].astype(np.uint32),
            "entry": candidates["entry"].astype(np.int32),
            "code": candidates["code"] - program.code_shift,
            "expected_mz": candidates["mz"].copy(),
            "level": _levels(entries, evidence, matches),
        }
        | {name: entries[name].copy() for name in ("lipid", "rarity")}
        | {name: readings[name].copy() for name in measures}
        | {"species_id": _species_ids(entries, candidates)}
    )
    return table.hstack(evidence.features[["mz", "rt", "intensity"]][table["feature"]])


def with_scores(table: pl.DataFrame, spread: Tolerance, offset: float) -> pl.DataFrame:
    """`spread` is the standard deviation of the precursors' error, and `offset` its mean in ppm."""
    mz = table["mz"].to_numpy()
    deviations = (mz - table["expected_mz"].to_numpy() * (1 + offset * 1e-6)) / spread.at(mz)
    own = (
        pl.sum_horizontal(WEIGHTS[name] * term for name, term in TERMS.items())
        - pl.col("penalty")
        + COMPANION_POINTS * pl.col("companions").clip(0, 2)
        - UNCHECKED_COMPANION_POINTS * pl.col("companion_unchecked")
    )
    # A candidate's chain sets follow its best one, by how much of its signal they have.
    best = pl.when(pl.col("isomer") == 0)
    share = (pl.col("support") / best.then("support").forward_fill()).fill_nan(1)
    score = best.then(own).forward_fill() - ISOMER_POINTS * (1 - share)
    return table.with_columns(deviation=pl.Series(deviations)).with_columns(score=score)
