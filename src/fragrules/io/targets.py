"""Tables of the features that a user wants annotated."""

from pathlib import Path

import numpy as np
import polars as pl

from fragrules.io.peak_table import ID_NAMES, MZ_NAMES, RT_NAMES
from fragrules.io.spectra import unique_names
from fragrules.io.table import column_key, read_table
from fragrules.model.notes import Notes

_MZ_NAMES = ("feature.mz", *MZ_NAMES)
_RT_NAMES = ("feature.rt", *RT_NAMES)
_SAMPLE_NAMES = ("Sample.name", "sample", "source", "file")


def read_targets(path: Path, rt_unit: str | None, notes: Notes) -> pl.DataFrame:
    """`feature_id`, `mz`, `rt` in seconds, `sample` (which may be empty) and `line`."""
    table = read_table(path, _MZ_NAMES + _RT_NAMES + _SAMPLE_NAMES)
    mz_column, rt_column = table.require(*_MZ_NAMES), table.require(*_RT_NAMES)
    if column_key(rt_column) == "featurert":  # defined as seconds by MetaboAnnotatoR
        rt_unit = rt_unit or "seconds"
    mz, rt = table.numbers(mz_column), table.seconds(rt_column, rt_unit, notes)
    for column, bad in ((mz_column, mz <= 0), (rt_column, rt < 0)):
        if bad.any():
            row = int(np.argmax(bad))
            raise table.error(row, f'"{column}" cannot be {table.cells[column][row]}')
    ids, samples = (
        table.cells[found].to_list() if (found := table.find(*names)) else [None] * len(mz)
        for names in (ID_NAMES, _SAMPLE_NAMES)
    )
    table.account(notes, warn=False)
    return pl.DataFrame(
        {
            "feature_id": unique_names([i or f"target{row}" for row, i in enumerate(ids, 1)]),
            "mz": mz,
            "rt": rt,
            "sample": pl.Series(samples, dtype=pl.String),
            "line": table.lines,
        }
    )
