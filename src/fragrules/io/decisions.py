"""Reads a user's decisions on names, or a laboratory's list of m/z, times and names."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from fragrules.base.errors import FragrulesError, suggest
from fragrules.chem.names import parse_name
from fragrules.io.headers import column_key
from fragrules.io.ion_statements import polarities_in
from fragrules.io.peak_table import MZ_NAMES, RT_NAMES
from fragrules.io.table import MISSING, REMARKS, Table, read_rows, read_table
from fragrules.model.notes import Notes

VERDICTS = ACCEPT, REJECT, RENAME = ("accept", "reject", "rename")
_WORDS = {word: word for word in VERDICTS} | {
    "accepted": ACCEPT, "rejected": REJECT, "renamed": RENAME,
}  # fmt: skip
_NAMES = ("name", "new name", "lipid", "lipid name", "compound", "metabolite name", "metabolite")
_VERDICT_NAMES = ("decision", "decisions", "verdict", "action")
_TOLERANCES = ("rt_tolerance_s", "rt_tolerance_min", "rt_tolerance")
_EXPECTED = (*MZ_NAMES, *RT_NAMES, *_NAMES, *_VERDICT_NAMES, "polarity")


class Decision(NamedTuple):
    """The fields are the table's columns."""

    mz: float | None
    rt_s: float | None
    polarity: str | None
    decision: str
    name: str | None
    """The name that is accepted or rejected, or the new one."""
    note: str | None = None
    was: str | None = None
    """The name that a new one replaces."""
    rt_tolerance_s: float | None = None
    line: int = 0

    @property
    def judged(self) -> str | None:
        """The name that the user had before their eyes."""
        return self.was if self.decision == RENAME else self.name


def _stated(table: Table, *names: str) -> list[str | None]:
    cells = (" ".join((text or "").split()) for text in table.texts(*names))
    return [None if text.lower() in MISSING else text for text in cells]


def _numbers(
    table: Table, names: tuple[str, ...], notes: Notes, rt_unit: str | None = None
) -> list[float | None]:
    if (column := table.find(*names)) is None:
        return [None] * len(table.lines)
    if names == MZ_NAMES:
        values = table.numbers(column, missing_ok=True)
    else:
        values = table.seconds(column, rt_unit, notes, missing_ok=True)
    for row in np.flatnonzero(values < 0).tolist():
        raise table.error(row, f'"{column}" cannot be below zero')
    return [None if np.isnan(value) else value for value in values.tolist()]


def _checked(own: Decision) -> Decision:
    """With the verdict in our own words."""
    verdict = _WORDS.get(own.decision.lower())
    if verdict is None:
        hint = suggest(own.decision.lower(), VERDICTS)
        raise FragrulesError(f'"{own.decision}" is no decision; {hint}')
    own = own._replace(decision=verdict)
    if verdict == RENAME and not own.name:
        raise FragrulesError('a new name is needed in the column "name"')
    if not (own.mz or own.judged):
        column = "was" if verdict == RENAME else "name"
        raise FragrulesError(f'give the peak\'s "mz", or its present name in the column "{column}"')
    for name in filter(None, (own.name, own.was)):
        parse_name(name)
    return own


def read_decisions(path: Path, notes: Notes, rt_unit: str | None = None) -> list[Decision]:
    """A table without a column of decisions is a list of names to give."""
    rows = read_rows(path, _EXPECTED)
    if len(rows) == 1 and "decision" in map(column_key, rows[0][1]):
        return []
    table = read_table(path, _EXPECTED)
    verdicts: list[str | None] = [RENAME] * len(table.lines)
    if table.has(*_VERDICT_NAMES):
        verdicts = _stated(table, *_VERDICT_NAMES)
    else:
        for cells in table.cells:
            # Under a mistyped header, rejections must not become names to give.
            if any((text or "").lower() in _WORDS for text in cells):
                raise table.error(0, f'if "{cells.name}" holds the decisions, name it "decision"')
        table.require(*MZ_NAMES), table.require(*_NAMES)
    columns = zip(
        _numbers(table, MZ_NAMES, notes), _numbers(table, RT_NAMES, notes, rt_unit),
        polarities_in(table), verdicts, _stated(table, *_NAMES),
        table.texts(*REMARKS), _stated(table, "was", "old name"),
        _numbers(table, _TOLERANCES, notes, rt_unit), table.lines.tolist(),
        strict=True,
    )  # fmt: skip
    decisions = []
    for row, own in enumerate(map(Decision._make, columns)):
        try:
            decisions += [_checked(own)] if own.decision else []
        except FragrulesError as error:
            raise table.error(row, str(error)) from None
    if undecided := len(table.lines) - len(decisions):
        notes.info.append(f"{path.name}: {undecided} row(s) hold no decision")
    table.account(notes, warn=not table.has(*RT_NAMES))
    return decisions
