"""Exact masses for named rows."""

import polars as pl

from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import parse_formula

_SCHEMA = {
    "formula": pl.String, "adduct": pl.String, "neutral_mass": pl.Float64,
    "exact_mz": pl.Float64, "z": pl.Int32,
}  # fmt: skip


def with_exact_masses(table: pl.DataFrame) -> pl.DataFrame:
    """Add `neutral_mass`, `exact_mz` and the unsigned charge `z`, from formula and adduct."""
    rows = []
    for formula, text in table.select("formula", "adduct").drop_nulls().unique().rows():
        mass, adduct = parse_formula(formula).mass, parse_adduct(text)
        rows.append((formula, text, round(mass, 6), round(adduct.mz(mass), 6), abs(adduct.charge)))
    masses = pl.DataFrame(rows, _SCHEMA, orient="row")
    return table.join(masses, ["formula", "adduct"], "left", maintain_order="left")
