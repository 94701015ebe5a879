"""A table's peaks as arrays, in an order that does not depend on the table's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.io.srm_layouts import MEASURES


@dataclass(frozen=True)
class Peaks:
    """Sorted by sample, transition and time."""

    frame: pl.DataFrame
    rows: Ints
    """Each peak's row in the table."""

    @staticmethod
    def of(table: pl.DataFrame, extra: Sequence[str] = ()) -> "Peaks":
        further = [name for name in (*MEASURES, *extra) if name in table.columns]
        keys = list(dict.fromkeys(["sample", "q1", "q3", "rt_min", *further]))
        # Rows that agree in every measurement are ordered by a hash, which favours no label.
        columns = [*(table[name] for name in keys), table.hash_rows(seed=0)]
        ranks = pl.DataFrame({str(place): column for place, column in enumerate(columns)})
        rows = ranks.with_row_index().sort(ranks.columns)["index"].to_numpy().astype(np.int64)
        kept = dict.fromkeys([*keys, "label", "is_internal_standard"])
        return Peaks(pl.DataFrame([table[name] for name in kept])[rows], rows)

    def __len__(self) -> int:
        return self.frame.height

    def __getitem__(self, column: str) -> Floats:
        """NaN where a value is missing, or the whole column."""
        if column not in self.frame.columns:
            return np.full(len(self), np.nan)
        return self.frame[column].to_numpy()

    @cached_property
    def sample(self) -> Ints:
        return self.frame["sample"].rle_id().to_numpy().astype(np.int64)

    @cached_property
    def samples(self) -> list[str]:
        return self.frame["sample"].unique(maintain_order=True).to_list()

    @cached_property
    def intensity(self) -> Floats:
        """The area, or the height in a table without areas."""
        return self["area" if np.isfinite(self["area"]).any() else "height"]

    def select(self, chosen: Bools) -> "Peaks":
        return Peaks(self.frame.filter(chosen), self.rows[chosen])

    def in_table_order(self, columns: pl.DataFrame) -> pl.DataFrame:
        return columns[np.argsort(self.rows)]


def distinct(keys: Ints) -> Ints:
    """As `np.unique`, whose hash table slows down on regular keys. Keys must not be negative."""
    ordered = np.sort(keys)
    return np.asarray(ordered[np.diff(ordered, prepend=-1) != 0])


def best_of_each(groups: Ints, *costs: Floats | Ints | Bools) -> Ints:
    """The place of each group's least cost. Later costs break ties."""
    order = np.lexsort((*reversed(costs), groups))
    return np.asarray(order[np.diff(groups[order], prepend=-1) != 0])


def group_medians(groups: Ints, values: Floats, count: int) -> Floats:
    """NaN for a group without values."""
    known = pl.DataFrame({"group": groups, "value": values}).filter(np.isfinite(values))
    found = known.group_by("group").median()
    medians = np.full(count, np.nan)
    medians[found["group"].to_numpy()] = found["value"].to_numpy()
    return medians
