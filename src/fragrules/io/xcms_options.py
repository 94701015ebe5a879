"""MetaboAnnotatoR's table of centWave parameters, as settings for our peak detection."""

from pathlib import Path
from typing import Any

import numpy as np

from fragrules.base.errors import suggest
from fragrules.chem.tolerance import MAX_PPM
from fragrules.io.table import column_key, read_table

_COUNTS = {"ppm": 1, "noise": 1, "snthresh": 1, "peakwidth": 2, "prefilter": 2}
_HEADERS = ("centWave_parameters", "Option1", "Option2")


def _read_parameters(path: Path) -> dict[str, list[float]]:
    table = read_table(path, _HEADERS)
    label, *columns = (table.require(name) for name in _HEADERS)
    numbers = np.column_stack([table.numbers(column, missing_ok=True) for column in columns])
    found: dict[str, list[float]] = {}
    for row, text in enumerate(table.cells[label].fill_null("")):
        name = next((name for name in _COUNTS if column_key(text).startswith(name)), None)
        if name is None:
            raise table.error(row, f'no parameter is named "{text}"; {suggest(text, _COUNTS)}')
        if name in found:
            raise table.error(row, f"{name} is given twice")
        values = found[name] = numbers[row, : _COUNTS[name]].tolist()
        if not all(value >= 0 for value in values):
            raise table.error(row, f"{name} needs {_COUNTS[name]} number(s) of 0 or more")
        if name == "ppm" and not 0 < values[0] <= MAX_PPM:
            raise table.error(row, f"ppm must be above 0 and at most {MAX_PPM:g}")
        if name == "peakwidth" and values[0] >= values[1]:
            raise table.error(row, "peakwidth must run from fewer to more seconds")
    return found


def read_xcms_options(path: Path) -> dict[str, Any]:
    """Keys and values for `make_settings`, the same for both MS levels."""
    found = _read_parameters(path)
    settings: dict[str, Any] = {}
    if "ppm" in found:
        settings["mz_tolerance"] = f"{found['ppm'][0]:f}ppm"
    if "snthresh" in found:
        settings["signal_to_noise"] = found["snthresh"][0]
    if "peakwidth" in found:
        settings["min_width"], settings["max_width"] = found["peakwidth"]
    if "prefilter" in found:
        settings["min_points"] = max(round(found["prefilter"][0]), 2)
    if floors := [found[name][-1] for name in ("noise", "prefilter") if name in found]:
        settings["min_height"] = max(floors)
    return {f"{level}.{key}": value for level in ("ms1", "ms2") for key, value in settings.items()}
