"""Tables that say when each class elutes."""

import re
from pathlib import Path
from typing import NamedTuple

from fragrules.base.errors import InputError
from fragrules.io.headers import column_key, seconds_per_unit
from fragrules.io.table import LONGEST_RUN_MINUTES, Table, read_table
from fragrules.model.notes import Notes

_UNITS = {"": None, "s": "seconds", "sec": "seconds", "min": "minutes"}
_STARTS = ("rt_start", "start", "from", "rtmin")
_ENDS = ("rt_end", "end", "to", "rtmax")


class Window(NamedTuple):
    group: str
    start: float
    """In seconds."""
    end: float
    line: int


def _with_units(names: tuple[str, ...]) -> dict[str, str | None]:
    return {column_key(name + ending): unit for name in names for ending, unit in _UNITS.items()}


def _unit(table: Table, column: str, known: dict[str, str | None]) -> str | None:
    if column_key(column) in known:
        return known[column_key(column)]
    if unit := {1.0: "seconds", 60.0: "minutes"}.get(seconds_per_unit(column) or 0):
        return unit
    raise InputError(table.path, f'"{column}" must be in seconds or minutes')


def read_windows(path: Path, rt_unit: str | None, notes: Notes) -> list[Window]:
    """Beside a start and an end, each column whose header starts with "class" names a class."""
    starts, ends = _with_units(_STARTS), _with_units(_ENDS)
    table = read_table(path, [*starts, *ends, "class"])
    first, last = table.require(_STARTS[0], *starts), table.require(_ENDS[0], *ends)
    groups = [name for name in table.cells.columns if re.match("class", name, re.IGNORECASE)]
    groups = groups or [table.require("class")]
    units = {_unit(table, first, starts), _unit(table, last, ends)} - {None}
    if len(units) > 1:
        raise InputError(path, f'"{first}" and "{last}" have different units')
    unit = units.pop() if units else rt_unit
    low, high = table.numbers(first), table.numbers(last)
    if unit is None and high.max() <= LONGEST_RUN_MINUTES:
        cause = (
            f"the windows end at {high.max():g} and may be minutes; name the columns rt_start_min "
            "and rt_end_min, or rt_start_s and rt_end_s"
        )
        raise InputError(path, cause, code="ambiguous-unit")
    table.used.update(groups)
    table.account(notes)
    factor = 60 if unit == "minutes" else 1
    windows = []
    for row, names in enumerate(table.cells[groups].iter_rows()):
        if not 0 <= low[row] < high[row]:
            raise table.error(row, "a window must run from an earlier to a later time")
        if not any(names):
            raise table.error(row, "the window names no class")
        times = (float(low[row] * factor), float(high[row] * factor), int(table.lines[row]))
        windows += [Window(name, *times) for name in names if name]
    return windows
