"""Tables of picked peaks: m/z, retention time and intensity."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.spectra import unique_names
from fragrules.io.table import column_key, read_table
from fragrules.model.evidence import Notes

MZ_NAMES = ("mz", "mzmed", "row m/z", "average mz", "precursor m/z")
RT_NAMES = (
    "rt", "rtmed", "rt_s", "rt_sec", "rt_seconds", "rt_min", "rt_minutes", "retention time",
    "retention time (s)", "retention time (sec)", "retention time (min)",
)  # fmt: skip
INTENSITY_NAMES = ("intensity", "int", "area", "into", "height", "maxo", "abundance")
ID_NAMES = ("feature_id", "peak_id", "id")


class PeakTable(NamedTuple):
    ids: list[str]
    mz: Floats
    rt: Floats
    intensity: Floats


def read_peak_table(path: Path, rt_unit: str | None, notes: Notes) -> PeakTable:
    """Without an id column, peaks are numbered from 1."""
    table = read_table(path, MZ_NAMES + RT_NAMES + INTENSITY_NAMES)
    columns = [table.require(*names) for names in (MZ_NAMES, RT_NAMES, INTENSITY_NAMES)]
    if column_key(columns[1]) == "rtmin" and table.find("rtmax"):
        raise InputError(path, 'rtmin and rtmax are the ends of a peak; add its top as "rt"')
    mz, intensity = table.numbers(columns[0]), table.numbers(columns[2])
    rt = table.seconds(columns[1], rt_unit, notes)
    for column, bad in zip(columns, (mz <= 0, rt < 0, intensity < 0), strict=True):
        if bad.any():
            row = int(np.argmax(bad))
            raise table.error(row, f'"{column}" cannot be {table.cells[column][row]}')
    if column_key(table.cells[-1, 0] or "") in ("total", "sum"):
        raise table.error(-1, "this row is a total, not a peak; remove it")
    named = table.find(*ID_NAMES)
    ids = table.cells[named].to_list() if named else [None] * len(mz)
    return PeakTable(
        unique_names([i or str(row) for row, i in enumerate(ids, 1)]), mz, rt, intensity
    )
