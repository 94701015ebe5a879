"""What a run's clear names say of the rest: which classes and adducts are common in it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.confidence.coelution import Coelution
from fragrules.engine.compile import Program, once_a_program
from fragrules.engine.rank import clear_winners
from fragrules.engine.search import Search
from fragrules.model.notes import Notes

MOST_CLASS_POINTS = 1.5
RARE_ADDUCT, MOST_ADDUCT_POINTS = 0.05, 2.0
"""An adduct below this share of the ions of the classes that can form it loses points."""
FEWEST_IONS = 20
FEWEST_OF_CLASS, FEWEST_OF_RUN = 3, 5
NEARLY_ALWAYS = 0.8
CONTRADICTING_SHARE = 0.1


@lru_cache(maxsize=4)
@once_a_program
def entry_table(program: Program) -> pl.DataFrame:
    """Each entry's class, as in the readings, and its adduct."""
    numbers = {lipid: i for i, lipid in enumerate(dict.fromkeys(e.lipid for e in program.entries))}
    rows = [
        (index, numbers[lipid], str(adduct), adduct.charge, adduct.shift, adduct.molecules)
        for index, (lipid, _, adduct) in enumerate(program.entries)
    ]
    schema = {
        "entry": pl.Int32, "lipid": pl.Int32, "ion": pl.String, "z": pl.Int32,
        "shift": pl.Float64, "molecules": pl.Int32,
    }  # fmt: skip
    return pl.DataFrame(rows, schema, orient="row")


def neutral_masses(table: pl.DataFrame, entries: pl.DataFrame) -> Floats:
    own = entries[table["entry"]]
    return ((table["expected_mz"] * own["z"].abs() - own["shift"]) / own["molecules"]).to_numpy()


def _entry_points(anchors: pl.DataFrame, entries: pl.DataFrame) -> Floats:
    counts = anchors.group_by("entry").agg(ions=pl.len())
    species = anchors.group_by("lipid").agg(species=pl.col("code").n_unique())
    table = (
        entries.join(counts, "entry", "left", maintain_order="left")
        .join(species, "lipid", "left", maintain_order="left")
        .fill_null(0)
        .with_columns(possible=pl.col("ions").sum().over("lipid", pl.col("z").sign()))
    )
    possible = pl.col("possible").sum().over("ion")
    rate = (pl.col("ions").sum().over("ion") + 0.5) / (possible + 1)
    of_adduct = (rate / RARE_ADDUCT).log().clip(-MOST_ADDUCT_POINTS, 0) * (possible >= FEWEST_IONS)
    of_class = (pl.col("species").clip(1).log() / 2).clip(0, MOST_CLASS_POINTS)
    return table.select(of_adduct + of_class).to_series().to_numpy()


def _has_taller_companion(
    table: pl.DataFrame, entries: pl.DataFrame, coelution: Coelution
) -> Bools:
    """Whether each reading's lipid is there, and taller, as another adduct of its class."""
    others = (
        entries.join(entries, "lipid")
        .filter(pl.col("ion") != pl.col("ion_right"), pl.col("z") * pl.col("z_right") > 0)
        .select("entry", other="entry_right")
    )
    pairs = (
        table.select("feature", "entry", "expected_mz").with_row_index("row").join(others, "entry")
    )
    other, features = entries[pairs["other"]], pairs["feature"].to_numpy()
    mass = neutral_masses(pairs, entries) * other["molecules"].to_numpy()
    rows, found = coelution.find(features, ((other["shift"] + mass) / other["z"].abs()).to_numpy())
    taller = coelution.intensity[found] > coelution.intensity[features[rows]]
    return np.bincount(pairs["row"].to_numpy()[rows[taller]], minlength=table.height) > 0


def _minor_adducts(anchors: pl.DataFrame, entries: pl.DataFrame, coelution: Coelution) -> Bools:
    """The entries that in this run nearly always stand beside a taller ion of their lipid."""
    seen = anchors.select("entry", seen=_has_taller_companion(anchors, entries, coelution))
    observed = seen.group_by("entry").agg(ions=pl.len(), rate=pl.col("seen").mean())
    ions = pl.col("ions")
    # Classes have one vote each, so that the commonest does not speak for all.
    of_run = pl.when(ions.sum().over("ion") >= FEWEST_OF_RUN, ions.count().over("ion") > 1).then(
        pl.col("rate").mean().over("ion")
    )
    rate = pl.when(ions >= FEWEST_OF_CLASS).then("rate").otherwise(of_run).fill_null(0)
    has_other = pl.col("ion").n_unique().over("lipid", pl.col("z").sign()) > 1
    table = entries.join(observed, "entry", "left", maintain_order="left")
    return table.select(has_other & (rate >= NEARLY_ALWAYS)).to_series().to_numpy()


@dataclass(frozen=True)
class Habits:
    entries: pl.DataFrame
    points: Floats
    """For each entry."""
    coelution: Coelution | None
    is_minor: Bools | None

    @staticmethod
    def learn(anchors: pl.DataFrame, program: Program, coelution: Coelution | None) -> "Habits":
        entries = entry_table(program)
        minor = _minor_adducts(anchors, entries, coelution) if coelution else None
        return Habits(entries, _entry_points(anchors, entries), coelution, minor)

    def apply(self, table: pl.DataFrame) -> pl.DataFrame:
        """Adds `prior`, and `companion_missing` for a minor adduct without its main one."""
        missing = np.zeros(table.height, bool)
        if self.coelution and self.is_minor is not None:
            rows = np.flatnonzero(self.is_minor[table["entry"].to_numpy()])
            missing[rows] = ~_has_taller_companion(table[rows], self.entries, self.coelution)
        return table.with_columns(
            prior=self.points[table["entry"].to_numpy()], companion_missing=missing
        )


def competing_entries(found: Search, expected: Bools, notes: Notes) -> Bools:
    """The entries that the stated mobile phase allows, and any that the run shows in spite of it.

    Those are not reported, but without them their ions would pass for other lipids.
    """
    if expected.all():
        return expected
    ions = entry_table(found.program)["ion"].to_numpy()
    winners = clear_winners(found.table)["entry"].to_numpy()
    names, counts = np.unique(ions[winners[~expected[winners]]], return_counts=True)
    common = counts >= max(FEWEST_OF_RUN, CONTRADICTING_SHARE * len(winners))
    for name, count in zip(names[common], counts[common], strict=True):
        notes.warnings.append(
            f"{count} of {len(winners)} clear spectra are {name} ions, which the stated mobile "
            "phase cannot give, so they are not reported; correct --mobile-phase or leave it out"
        )
    return np.asarray(expected | np.isin(ions, names[common]))
