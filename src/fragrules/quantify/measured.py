"""The one shape that every input of quantification takes."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.chem.tolerance import Tolerance
from fragrules.model.notes import Notes
from fragrules.model.tables import DESIGN_SCHEMA, SAMPLE_SCHEMA

LIPID_SCHEMA: dict[str, type[pl.DataType]] = {
    "lipid_id": pl.Int32, "name": pl.String, "class": pl.String, "species": pl.String,
    "formula": pl.String, "polarity": pl.String, "mz": pl.Float64, "rt": pl.Float64,
    "level": pl.String, "status": pl.String, "flags": pl.String, "is_standard": pl.Boolean,
}  # fmt: skip
ION_SCHEMA: dict[str, type[pl.DataType]] = {
    "feature_id": pl.String, "name": pl.String, "formula": pl.String, "adduct": pl.String,
    "polarity": pl.String, "mz": pl.Float64, "product_mz": pl.Float64, "rt": pl.Float64,
    "rt_start": pl.Float64, "rt_end": pl.Float64, "isotope": pl.Int8, "saturated": pl.Boolean,
}  # fmt: skip
MEMBER_SCHEMA: dict[str, type[pl.DataType]] = {
    "lipid": pl.UInt32, "ion": pl.UInt32, "adduct": pl.String, "share": pl.Float64,
}  # fmt: skip
INJECTION_SCHEMA: dict[str, type[pl.DataType]] = {**SAMPLE_SCHEMA, **DESIGN_SCHEMA}


@dataclass
class Log(Notes):
    methods: list[str] = field(default_factory=list)
    """Each step adds a sentence only if it changed something, so the paragraph claims no more."""


@dataclass(frozen=True)
class Measured:
    lipids: pl.DataFrame
    ions: pl.DataFrame
    """The lipids' ions, and their neighbours in m/z. An ion of SRM has a `product_mz`."""
    members: pl.DataFrame
    """Rows of `lipids` and of `ions`, and the lipid's `share` of the ion's area."""
    injections: pl.DataFrame
    areas: Floats
    """Ions by injections; NaN where nothing was measured."""
    filled: Bools
    """Where an area is raw signal in which no peak was found."""
    tolerance: Tolerance = field(default_factory=lambda: Tolerance(10))
    is_raw: bool = True
    """Whether the areas are known to be as they were measured."""

    @property
    def names(self) -> list[str]:
        return self.injections["sample"].to_list()

    def of_kind(self, *kinds: str) -> Bools:
        return self.injections["kind"].is_in(kinds).to_numpy()

    def coverage(self) -> dict[str | None, Bools]:
        """For each polarity, the injections that were measured in it."""
        signs, known = self.ions["polarity"], ~np.isnan(self.areas)
        if signs.n_unique() < 2:
            return dict.fromkeys(signs.unique(), np.ones(self.injections.height, bool))
        return {
            sign: np.asarray(known[signs.eq_missing(sign).to_numpy()].any(axis=0))
            for sign in signs.unique().sort(descending=True)
        }

    def summed(self, members: pl.DataFrame | None = None) -> Floats:
        """Lipids by injections: the areas of their ions, or of the given ones, added up."""
        own = (self.members if members is None else members).sort("lipid", maintain_order=True)
        sums = np.full((self.lipids.height, self.injections.height), np.nan)
        if own.height:
            values = self.areas[own["ion"].to_numpy()] * own["share"].to_numpy()[:, None]
            firsts = np.flatnonzero(own["lipid"].is_first_distinct().to_numpy())
            is_missing = np.isnan(values)
            values[is_missing] = 0
            values = np.add.reduceat(values, firsts)
            values[np.logical_and.reduceat(is_missing, firsts)] = np.nan
            sums[own["lipid"].to_numpy()[firsts]] = values
        return sums

    def having(self, marked: Bools) -> Bools:
        """The lipids that have one of the marked ions."""
        found = np.zeros(self.lipids.height, bool)
        found[self.members["lipid"].to_numpy()[marked[self.members["ion"].to_numpy()]]] = True
        return found


def one_ion_each(count: int) -> pl.DataFrame:
    rows = np.arange(count)
    return (
        pl.DataFrame({"lipid": rows, "ion": rows})
        .with_columns(adduct=None, share=1)
        .cast(pl.Schema(MEMBER_SCHEMA))
    )


def flagged(table: pl.DataFrame, flag: str, rows: Bools) -> pl.DataFrame:
    has_it = pl.col("flags").str.split(",").list.contains(flag).fill_null(False)
    mark = pl.when(pl.Series(rows) & ~has_it).then(pl.lit(flag))
    flags = pl.concat_str("flags", mark, separator=",", ignore_nulls=True)
    return table.with_columns(flags=flags.replace("", None))


def with_values(table: pl.DataFrame, names: list[str], values: Floats) -> pl.DataFrame:
    """One more column a name, to ten digits. A name is never read as a pattern."""
    cells = pl.Series(values.ravel("F"), nan_to_null=True).round_sig_figs(10)
    rows = len(values)
    return table.hstack([cells.slice(n * rows, rows).alias(name) for n, name in enumerate(names)])
