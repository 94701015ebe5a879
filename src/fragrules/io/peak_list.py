"""One spectrum as two columns, m/z and intensity, with or without a header."""

import re
from pathlib import Path

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.peak_table import INTENSITY_NAMES, MZ_NAMES
from fragrules.io.table import column_key, read_rows, table_from_rows

_NUMBER = re.compile(r"[-+.]?\d")


def read_peak_list(path: Path) -> tuple[Floats, Floats]:
    rows = read_rows(path, MZ_NAMES + INTENSITY_NAMES)
    # Columns that spaces separate arrive as one cell, or cut at their decimal commas.
    if rows and all(re.fullmatch(r"\S+ +\S+", ",".join(cells)) for _, cells in rows[1:] or rows):
        rows = [(line, re.split(r",? +", ",".join(cells))) for line, cells in rows]
    numeric = (i for i, (_, cells) in enumerate(rows) if any(map(_NUMBER.match, cells[:2])))
    first = next(numeric, None)
    if first is None:
        raise InputError(path, "no row starts with an m/z")
    header = ["m/z", "intensity"]
    if first and column_key(rows[first - 1][1][0]) in INTENSITY_NAMES:
        header.reverse()
    for line, cells in rows[first:]:
        if any(cells[2:]):
            raise InputError(path, "a spectrum has two columns: m/z and intensity", line)
    table = table_from_rows(path, header, rows[first:])
    mz, intensity = table.numbers("m/z"), table.numbers("intensity")
    if (bad := (mz <= 0) | (intensity < 0)).any():
        raise table.error(int(np.argmax(bad)), "an m/z or an intensity is below zero")
    if not intensity.any():
        raise InputError(path, "all intensities are zero")
    return mz, intensity
