"""Finds the files of a folder that an analysis can start from."""

import os
from pathlib import Path

from fragrules.io.formats import ending
from fragrules.io.ownership import written_in

_RUNS = (".mzml", ".mzxml")
_OTHERS = (".mgf", ".msp", ".ms2", ".csv", ".tsv", ".txt", ".xlsx", ".parquet")
_RESULTS_TO_GO_ON_FROM = ("peaks.tsv",)
_RECORDS = {"run.json", "trace.json"}


def input_files(folder: Path, skipped: Path | None = None) -> list[str]:
    """Relative to the folder. Results, stores, hidden files and other formats are left out."""
    found, written = [], set[Path]()
    for parent, folders, names in os.walk(folder):
        here = Path(parent)
        written.update(written_in(here))
        stores = ["store"] if _RECORDS.intersection(names) else []
        folders[:] = [f for f in folders if f[0] != "." and f not in stores and here / f != skipped]
        for path in (here / name for name in names if not name.startswith((".", "~$"))):
            is_result = path in written and path.name not in _RESULTS_TO_GO_ON_FROM
            if ending(path) in _RUNS or (ending(path) in _OTHERS and not is_result):
                found.append(os.path.relpath(path, folder))
    return sorted(found)
