"""The entries of many libraries as flat arrays, in order of parent m/z."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges, offsets_of
from fragrules.io.library_csv import Library


class Index:
    """An entry's ions are `ion_mz[starts[entry]:stops[entry]]`, the parent first."""

    def __init__(self, libraries: Sequence[Library]) -> None:
        self.libraries = libraries
        heights, widths = np.array([library.mz.shape for library in libraries], np.int64).T
        self.ion_mz: Floats = np.concatenate([library.mz.ravel() for library in libraries])
        self.weights: Floats = np.concatenate([library.weights for library in libraries])
        """Of each column of each library."""
        self.first_column = offsets_of(widths)
        self._first_name = offsets_of(heights)
        owner, row = expand_ranges(np.zeros_like(heights), heights)
        starts = offsets_of(widths[owner])[:-1]
        order = np.argsort(self.ion_mz[starts], kind="stable")
        self.library: Ints = owner[order]
        self.row: Ints = row[order]
        self.starts: Ints = starts[order]
        self.stops: Ints = self.starts + widths[self.library]
        self.parent_mz: Floats = self.ion_mz[self.starts]

    @cached_property
    def _names(self) -> pl.Series:
        return pl.concat(library.names.rename("name") for library in self.libraries).rechunk()

    @cached_property
    def labels(self) -> pl.Series:
        """Of each column of each library."""
        return pl.Series([ion for library in self.libraries for ion in library.ions])

    def names(self, libraries: Ints, rows: Ints) -> pl.Series:
        return self._names.gather(self._first_name[libraries] + rows)

    def columns(self, entries: Ints, ions: Ints) -> Ints:
        """Each ion's place in `weights` and `labels`."""
        columns: Ints = self.first_column[self.library[entries]] + ions - self.starts[entries]
        return columns

    def ion_counts(self, entries: Ints) -> Ints:
        owners, ions = expand_ranges(self.starts[entries], self.stops[entries])
        return np.bincount(owners[self.ion_mz[ions] > 0], minlength=len(entries))
