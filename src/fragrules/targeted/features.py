"""The eight features of the thesis's Table 3.1, and any other numeric column."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import InputError, suggest
from fragrules.io.srm_table import SrmTable
from fragrules.targeted.peaks import Peaks

COLUMNS = {
    "rt": "rt_min", "relative_rt": "rt_min", "subtracted_rt": "rt_min", "relative_area": "area",
    "relative_height": "height", "fwhm": "fwhm_min", "asymmetry": "asymmetry", "tailing": "tailing",
}  # fmt: skip
RETENTION = ("rt", "relative_rt", "subtracted_rt")
INTENSITY = ("relative_area", "relative_height")
SUBTRACTED_OFFSET = 100.0
"""Minutes, added as in the thesis so that a subtracted time has a logarithm."""


def own_columns(names: Sequence[str]) -> list[str]:
    return [name for name in names if name not in COLUMNS]


def is_present(name: str, table: pl.DataFrame) -> bool:
    column = table.get_column(COLUMNS.get(name, name), default=None)
    return column is not None and column.dtype.is_float() and column.count() > 0


def choose_features(table: SrmTable, asked: Sequence[str] | None) -> list[str]:
    for name in asked or ():
        if is_present(name, table.peaks):
            continue
        if name in COLUMNS:
            cause = f'the feature "{name}" needs numbers in the column "{COLUMNS[name]}"'
        else:
            hint = suggest(name, [*COLUMNS, *set(table.peaks.columns) - {name}])
            cause = f'"{name}" is neither a feature nor a column of numbers; {hint}'
        raise InputError(table.name, cause)
    return list(dict.fromkeys(asked or (n for n in COLUMNS if is_present(n, table.peaks))))


def positive(values: Floats) -> Floats:
    """Vendors write 0 for what they could not measure."""
    return np.where(values > 0, values, np.nan)


def of_standard(values: Floats, peaks: Peaks, standards: Ints) -> Floats:
    """For each peak, the value of its sample's standard. `standards` has -1 for none."""
    return np.where(standards >= 0, positive(values[standards]), np.nan)[peaks.sample]


def retention(name: str, rt: Floats, standard_rt: Floats | float) -> Floats:
    if name == "relative_rt":
        return rt / standard_rt
    return rt if name == "rt" else rt - standard_rt + SUBTRACTED_OFFSET


def measured(name: str, peaks: Peaks, standards: Ints) -> Floats:
    """A feature as the thesis defines it."""
    if name not in COLUMNS:
        return peaks[name]
    values = positive(peaks[COLUMNS[name]])
    if name in RETENTION:
        return retention(name, values, of_standard(values, peaks, standards))
    return values / of_standard(values, peaks, standards) if name in INTENSITY else values


def transformed(values: Floats, is_log: Bools) -> Floats:
    """Peaks by features, with logarithms in the log-normal columns."""
    result = values.copy()
    result[:, is_log] = np.log(positive(values[:, is_log]))
    return result
