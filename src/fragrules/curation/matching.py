"""Finds the peak that a decision is about."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.chem.names import parse_name
from fragrules.chem.tolerance import Tolerance, rounding_step
from fragrules.io.decisions import Decision
from fragrules.model.tables import RIVAL, conform

LEAST_TOLERANCE = Tolerance(10)
LEAST_SECONDS = 10.0
SAME_PLACE = 0.05
"""Nearer than this share of the tolerances, a peak is the very one that the user saw."""
CLEAR_LEAD = 2.0
NO_PEAK = "no peak is there"
_PEAK_SCHEMA: dict[str, type[pl.DataType]] = {
    "feature_id": pl.String, "mz": pl.Float64, "rt": pl.Float64, "rt_start": pl.Float64,
    "rt_end": pl.Float64, "polarity": pl.String, "isotope": pl.Int8,
}  # fmt: skip


class Match(NamedTuple):
    rows: list[int]
    """Of the features. There are several only if nothing tells them apart."""
    distance: float = np.inf
    why_not: str = NO_PEAK


def agree(one: str, other: str) -> bool:
    """Whether two names may be of one lipid, as a sum composition and its chains are."""
    return one == other or parse_name(one).may_mean(parse_name(other))


class Peaks:
    """The features of one run or study, with the names that they bear."""

    def __init__(
        self, features: pl.DataFrame, annotations: pl.DataFrame, tolerance: Tolerance
    ) -> None:
        self.table = table = conform(features, _PEAK_SCHEMA)
        self._mz, self._rt = table["mz"].to_numpy(), table["rt"].to_numpy()
        half_width = ((table["rt_end"] - table["rt_start"]) / 2).to_numpy()
        self._seconds = np.fmax(half_width, LEAST_SECONDS)
        self._polarity = table["polarity"].fill_null("").to_numpy()
        self._is_isotope = table["isotope"].fill_null(0).to_numpy() > 0
        self._tolerance = tolerance
        self._names: dict[int, list[str]] = defaultdict(list)
        named = annotations.filter(pl.col("status").ne_missing(RIVAL)).select(
            "feature_id", "name", "adduct_group"
        )
        rows = (
            table.select("feature_id")
            .with_row_index("row")
            .join(named, "feature_id", maintain_order="right")
        )
        self._lipids: dict[int, int | None] = {}
        for row, name, lipid in (
            rows.select("row", "name", "adduct_group").drop_nulls("name").rows()
        ):
            self._names[row].append(name)
            self._lipids.setdefault(row, lipid)

    def _bearing(self, name: str | None, rows: Ints) -> Ints:
        """The rows with this very name, or else with one that agrees."""
        if name is None:
            return rows[:0]
        own = [(row, self._names.get(row, [])) for row in rows.tolist()]
        found = [row for row, names in own if name in names]
        found = found or [row for row, names in own if any(agree(name, n) for n in names)]
        return np.array(found, np.int64)

    def _offsets(self, decision: Decision) -> tuple[Floats, Floats]:
        """In m/z and in time, as shares of the tolerances. NaN where either side has no value."""
        mz, rt = (np.nan if own is None else own for own in (decision.mz, decision.rt_s))
        daltons = self._tolerance.at(mz) + rounding_step(np.array([mz])) / 2
        seconds = decision.rt_tolerance_s or self._seconds
        return np.abs(self._mz - mz) / daltons, np.abs(self._rt - rt) / seconds

    def match(self, decision: Decision) -> Match:
        in_mz, in_time = self._offsets(decision)
        fits = ~(in_mz > 1) & ~(in_time > 1)
        if decision.polarity:
            fits &= (self._polarity == decision.polarity) | (self._polarity == "")
        distance = np.hypot(np.nan_to_num(in_mz), np.nan_to_num(in_time))
        near = np.flatnonzero(fits & ~np.isnan(in_mz))
        named = self._bearing(decision.judged or decision.name, near)
        if not len(near):
            named = self._bearing(decision.judged, np.flatnonzero(fits & np.isnan(in_mz)))
        same = near[(distance[near] <= SAME_PLACE) & ~np.isnan(in_time[near])]
        # A list must not give its name to the isotope peak of a neighbour.
        choices = (np.intersect1d(same, named), same, named, near[~self._is_isotope[near]])
        rows = next((own for own in choices if len(own)), None)
        if rows is None:
            return Match([], why_not="only an isotope peak is there" if len(near) else NO_PEAK)
        # Without a time, the nearer mass does not tell isomers apart.
        least = float(distance[rows].min())
        is_untimed = np.isnan(in_time[rows]) & ~np.isnan(self._rt[rows])
        lead = CLEAR_LEAD if least > SAME_PLACE else 1.0
        rows = rows[(distance[rows] <= lead * least) | is_untimed]
        lipids = {self._lipids.get(row) for row in rows.tolist()}
        if len(lipids) == 1 and None not in lipids:
            return Match(rows[:1].tolist(), least, "")
        if self.table[rows].select("mz", "rt").n_unique() > 1:
            return Match([], why_not=f"{len(rows)} peaks fit about as well; give the exact place")
        return Match(rows.tolist(), least, "")
