"""Exact masses for named rows."""

from contextlib import suppress

import polars as pl

from fragrules.base.errors import TextError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import parse_formula

_SCHEMA = {
    "formula": pl.String, "adduct": pl.String, "neutral_mass": pl.Float64,
    "exact_mz": pl.Float64, "z": pl.Int32,
}  # fmt: skip


def _masses(formula: str | None, text: str | None) -> tuple[float | None, float | None, int]:
    mass = parse_formula(formula).mass if formula else None
    neutral = mass and round(mass, 6)
    with suppress(TextError):  # a library may call its ion anything
        if text and (adduct := parse_adduct(text)).charge:
            return neutral, mass and round(adduct.mz(mass), 6), abs(adduct.charge)
    return neutral, None, 1


def with_exact_masses(table: pl.DataFrame) -> pl.DataFrame:
    """Add `neutral_mass`, `exact_mz` and the unsigned charge `z`, from formula and adduct.

    Where these do not give an m/z, it is the one that a library states.
    """
    keys = ["formula", "adduct"]
    rows = [(*row, *_masses(*row)) for row in table[keys].unique().rows() if any(row)]
    masses = pl.DataFrame(rows, _SCHEMA, orient="row")
    table = table.join(masses, keys, "left", nulls_equal=True, maintain_order="left")
    return table.with_columns(pl.coalesce("exact_mz", "^parent_mz$"))
