"""Groups the adducts of one lipid, and checks required companions."""

import numpy as np
import polars as pl

from fragrules.base.arrays import pairs_near
from fragrules.chem.tolerance import Tolerance
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program, once_a_program
from fragrules.model.evidence import Evidence

_TIME = pl.col("rt").fill_null(0)  # the ions of an infusion have none, and arrive together


@once_a_program
def _needing_companions(program: Program) -> list[int]:
    return [index for index, entry in enumerate(program.entries) if entry.ion.requires_adduct]


def check_companions(
    table: pl.DataFrame, program: Program, evidence: Evidence, tolerance: Tolerance
) -> pl.DataFrame:
    """Drop readings whose required adduct has no coeluting feature.

    Bare spectra cannot show one: their readings stay, with `companion_unchecked`.
    """
    entries = table["entry"].to_numpy()
    lacking = np.isin(entries, _needing_companions(program))
    if evidence.rt_window is None:
        return table.hstack([pl.Series("companion_unchecked", lacking)])
    asking, wanted, expected = [], [], table["expected_mz"].to_numpy()
    for index in np.unique(entries[lacking]):
        lipid, ion, adduct = program.entries[index]
        rows = np.flatnonzero(entries == index)
        mass = expected[rows] * abs(adduct.charge) - adduct.shift
        for text in ion.requires_adduct:
            asking.append(rows)
            wanted.append(lipid.precursor_adduct(text).mz(mass / adduct.molecules))
    if asking:
        rows, mz = np.concatenate(asking), np.concatenate(wanted)
        features = evidence.features.select("mz", _TIME).sort("mz")  # faster than numpy's sort
        seen, _ = pairs_near(
            features["mz"].to_numpy(), features["rt"].to_numpy(), mz,
            table["rt"].fill_null(0).to_numpy()[rows], tolerance.at(mz), evidence.rt_window / 2,
        )  # fmt: skip
        lacking[rows[seen]] = False
    return table.filter(~lacking).with_columns(companion_unchecked=False)


def drop_unbacked(table: pl.DataFrame, program: Program, evidence: Evidence) -> pl.DataFrame:
    """A name by mass alone that needs a companion needs one that fragments have confirmed.

    For bare spectra, which cannot show one, it must at least do without rare chains.
    """
    if evidence.rt_window is None:
        backed = (pl.col("level") > lay.PRECURSOR) | (pl.col("rare") == 0)
    else:
        backed = pl.col("level").max().over("group") > lay.PRECURSOR
    needy = _needing_companions(program)
    return (
        table.filter(backed | ~pl.col("entry").is_in(needy)) if evidence.fragments.height else table
    )


def group_adducts(table: pl.DataFrame, rt_window: float | None) -> pl.DataFrame:
    """Add `group`, shared by coeluting readings of one species, and its other adducts' count."""
    apart = pl.lit(True) if rt_window is None else _TIME.diff() > rt_window / 2
    changed = (pl.col("lipid").diff() != 0) | (pl.col("code").diff() != 0)
    starts = changed | (apart & (pl.col("feature").diff() != 0))
    return (
        table.sort("lipid", "code", "rt", "feature", "reading")
        .with_columns(group=starts.fill_null(True).cum_sum())
        .with_columns(
            companions=pl.col("entry")
            .filter(pl.col("peaks") > 0)
            .n_unique()
            .over("group")
            .cast(pl.Int64)
            - (pl.col("peaks") > 0)
        )
        .sort("reading")
    )
