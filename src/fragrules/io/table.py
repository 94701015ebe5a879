"""The one reader of tables. It keeps account of the columns that were used."""

import functools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import InputError
from fragrules.io.headers import SECONDS_IN, heading, listed, seconds_per_unit, written
from fragrules.io.headers import column_key as column_key
from fragrules.io.table_rows import Rows as Rows
from fragrules.io.table_rows import header_row, read_grid
from fragrules.model.notes import Notes

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-")
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
"""Columns whose text changes no result, in any table."""
LONGEST_RUN_MINUTES = 60.0
"""Times without a unit that all stay below this are more likely minutes than seconds."""

_LIKE_A_NUMBER = "^[-+\u2212]?[\\d.,\\s'\u2019]*\\d([eE][-+]?\\d+)?$"
_COMMA_DECIMAL = r"^[-+]?(\d*|\d{1,3}(\.\d{3})+),\d+([eE][-+]?\d+)?$"
_COMMA_GROUPED = r"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$"
_POINT_DECIMAL = r"^[-+]?\d*\.\d+([eE][-+]?\d+)?$"
_POINT_GROUPED = r"^[-+]?[1-9]\d{0,2}(\.\d{3})+$"
_NUMBER_AND_UNIT = r"^([\d.,]+(?:[eE][-+]?\d+)?)\s*([\p{L}&&[^eE]].*)$"


@dataclass(frozen=True)
class Table:
    path: Path
    cells: pl.DataFrame
    """Trimmed text under the file's own headers; an empty cell is null."""
    lines: Ints
    """Each row's line in the file."""
    preamble: list[list[str]]
    """The rows above the header."""
    places: dict[str, int] = field(default_factory=dict)
    """Where each column stands in the file's rows."""
    other_sheets: tuple[str, ...] = ()
    used: set[str] = field(default_factory=set)
    """The columns that were found or read. A reader adds those that it takes from `cells`."""

    def _matches(self, names: Sequence[str]) -> list[str]:
        """A header that is one of the names as it stands goes before one with a unit."""
        columns = self.cells.columns
        for keys in ([column_key(written(c)) for c in columns], [heading(c).key for c in columns]):
            for key in map(column_key, names):
                if key in keys:
                    return [column for column, own in zip(columns, keys, strict=True) if own == key]
        return []

    def has(self, *names: str) -> bool:
        """Unlike `find`, this does not count as a use."""
        return bool(self._matches(names))

    def find(self, *names: str) -> str | None:
        """The column with the first of these names that the table has. It may add a unit."""
        found = self._matches(names)
        if len(found) > 1:
            cause = f'{len(found)} columns are named "{written(found[0])}"; keep one'
            raise InputError(self.path, cause)
        self.used.update(found)
        return found[0] if found else None

    def require(self, *names: str) -> str:
        if (column := self.find(*names)) is None:
            present = listed(self.cells.columns, 15)
            raise InputError(self.path, f'no column is named "{names[0]}"; found {present}')
        return column

    def unit(self, column: str) -> str | None:
        """`pmol` for `amount (pmol)`, `amount [pmol]` or `amount_pmol`."""
        return heading(column).unit

    def text(self, column: str) -> pl.Series:
        """Under a plain name, since polars takes a name such as `^a.*$` for a pattern."""
        self.used.add(column)
        return self.cells.get_column(column).alias("text")

    def texts(self, *names: str) -> list[str | None]:
        """The cells of the column that `find` gives; all None if there is none."""
        column = self.find(*names)
        return self.text(column).to_list() if column else [None] * len(self.lines)

    def holds_numbers(self, column: str) -> bool:
        """In half of its cells: one mistyped cell must be reported, and not hide a whole column."""
        cells = self.cells.get_column(column).alias("text").drop_nulls()
        if not cells.cast(pl.Float64, strict=False).has_nulls():
            return True
        cells = cells.filter(~cells.str.to_lowercase().is_in(MISSING))
        return 2 * cells.str.contains(_LIKE_A_NUMBER).sum() >= len(cells)

    def above(self, row: list[str], column: str) -> str:
        """The cell over a column in one of the rows above the header."""
        return row[self.places[column]] if self.places[column] < len(row) else ""

    def unused(self, irrelevant: Iterable[str] = ()) -> list[str]:
        """The columns that hold something, and that nothing asked for."""
        known, remarks = set(map(column_key, irrelevant)), set(map(column_key, REMARKS))
        return [
            cells.name
            for cells in self.cells
            if cells.name not in self.used
            and cells.null_count() < len(cells)
            and known.isdisjoint((column_key(written(cells.name)), heading(cells.name).key))
            and (heading(cells.name).key not in remarks or self.holds_numbers(cells.name))
        ]

    def account(self, notes: Notes, irrelevant: Iterable[str] = (), warn: bool = True) -> None:
        """A reader's last step: names the columns, rows and sheets that it did not use."""
        name = self.path.name
        if unused := self.unused(irrelevant):
            told = notes.warnings if warn else notes.info
            told.append(f"{name}: these columns are not used: {listed(unused, 30)}")
        if self.other_sheets:
            sheets = listed([*self.other_sheets])
            notes.warnings.append(f"{name}: only one sheet is read, and not {sheets}")
        if wide := sum(sum(map(bool, row)) > 1 for row in self.preamble):
            notes.info.append(f"{name}: {wide} row(s) above the header are not read as data")

    def error(self, row: int, cause: str) -> InputError:
        return InputError(self.path, cause, int(self.lines[row]))

    @functools.cached_property
    def _sample_of_cells(self) -> pl.DataFrame:
        return pl.concat(cells.alias("text") for cells in self.cells.head(1000)).to_frame()

    def _uses_decimal_commas(self, column: str, plain: pl.Series) -> bool:
        """Judged by the column, and where it cannot tell, by the whole table."""
        commas = pl.all().str.contains(_COMMA_DECIMAL) & ~pl.all().str.contains(_COMMA_GROUPED)
        points = pl.all().str.contains(_POINT_DECIMAL) & ~pl.all().str.contains(_POINT_GROUPED)
        points |= pl.all().str.contains(r"^[-+]?\d{1,3}(,\d{3}){2,}$|^[-+]?[\d,]+,\d{3}\.\d*$")
        own = plain.to_frame()
        unclear = own.to_series().str.contains(_COMMA_GROUPED)
        if not own.to_series().str.contains(f",|{_POINT_GROUPED}").any():
            return False
        for cells in (own, self._sample_of_cells):
            by_comma, by_point = (any(cells.select(test.any()).row(0)) for test in (commas, points))
            if by_comma != by_point:
                return by_comma
        if unclear.any():
            row = int(unclear.arg_max() or 0)
            cause = f'"{own[row, 0]}" in column "{column}" may have a decimal or a thousands comma'
            raise self.error(row, f"{cause}; save the numbers without thousands separators")
        return False

    def numbers(self, column: str, missing_ok: bool = False) -> Floats:
        """A column as floats. With `missing_ok`, empty and NA cells are NaN."""
        text = self.text(column)
        quick = text.cast(pl.Float64, strict=False)
        if quick.null_count() == text.null_count() and not text.str.contains(_POINT_GROUPED).any():
            numbers = quick.to_numpy(writable=True)
            if np.isfinite(numbers).sum() == len(text) - missing_ok * text.null_count():
                return numbers
        plain = text.str.replace_all("[ \u00a0\u202f'\u2019](\\d{3})", "$1").str.replace(
            "\u2212", "-"
        )
        if self._uses_decimal_commas(column, plain):
            fits = plain.str.contains(f"{_COMMA_DECIMAL}|{_POINT_GROUPED}")
            changed = plain.str.replace_all(".", "", literal=True).str.replace(",", ".")
        else:
            fits, changed = plain.str.contains(_COMMA_GROUPED), plain.str.replace_all(",", "")
        values = changed.zip_with(fits.fill_null(False), plain).cast(pl.Float64, strict=False)
        numbers = values.to_numpy(writable=True)
        absent = text.fill_null("").str.to_lowercase().is_in(MISSING).to_numpy()
        bad = np.flatnonzero(~np.isfinite(numbers) & ~(absent & missing_ok))
        if len(bad):
            found = f'"{text[int(bad[0])][:40]}"' if text[int(bad[0])] else "an empty cell"
            raise self.error(bad[0], f'column "{written(column)}" needs a number, but has {found}')
        return numbers

    def with_units(self, column: str, missing_ok: bool = True) -> tuple[Floats, pl.Series]:
        """A column's numbers, and the unit that follows each in its cell, or null."""
        parts = self.text(column).str.extract_groups(_NUMBER_AND_UNIT)
        bare = parts.struct[0].fill_null(self.text(column)).alias(column)
        numbers = replace(self, cells=self.cells.with_columns(bare)).numbers(column, missing_ok)
        return numbers, parts.struct[1]

    def _seconds_by_cell(self, column: str, times: Floats, units: pl.Series) -> Floats:
        """A cell without a unit has the header's."""
        stated = seconds_per_unit(column)
        factors = np.full(len(times), np.nan)
        for row in np.flatnonzero(np.isfinite(times)).tolist():
            own = SECONDS_IN.get(units[row].lower().rstrip(".")) if units[row] else stated
            if own is None or own != (stated or own):
                cause = f'"{self.text(column)[row][:40]}" in column "{written(column)}"'
                fault = "has another unit than its header" if own else "needs the unit s or min"
                raise self.error(row, f"{cause} {fault}")
            factors[row] = own
        return np.asarray(times * factors)

    def seconds(
        self, column: str, unit: str | None, notes: Notes, missing_ok: bool = False
    ) -> Floats:
        """Retention times in seconds. A unit in the table counts first, then `unit`."""
        times, units = self.with_units(column, missing_ok)
        if units.count():
            return self._seconds_by_cell(column, times, units)
        if factor := seconds_per_unit(column):
            return times * factor
        if stated := self.unit(column):
            raise InputError(self.path, f'"{stated}" in the header "{column}" is no unit of time')
        if unit is None and np.isfinite(times).any():
            latest = float(np.nanmax(times))
            doubt = f'the times in "{column}" end at {latest:g} and may be minutes'
            if latest <= LONGEST_RUN_MINUTES:
                cause = (
                    f"{doubt}; give --rt-unit minutes or seconds, or name the column rt_min or rt_s"
                )
                raise InputError(self.path, cause, code="ambiguous-unit")
            if latest <= 3 * LONGEST_RUN_MINUTES:
                notes.warnings.append(f"{doubt}; they are read as seconds unless --rt-unit says")
        return times * 60 if unit == "minutes" else times


def read_rows(path: Path, expect: Sequence[str] = ()) -> Rows:
    """The rows that are not empty, with their lines, for layouts with no single header."""
    return read_grid(path, expect).rows


def table_from_rows(
    path: Path, header: list[str], body: Rows, preamble: Rows | None = None
) -> Table:
    """A repeated header gets a NUL and a number, so that no column is lost."""
    if body and all(len(cells) == len(header) + 1 and cells[-1] for _, cells in body):
        if not all(re.fullmatch(r"\d+|.*[^\d.].*", cells[0]) for _, cells in body):
            raise InputError(path, "each row has one cell more than the header", body[0][0])
        header = ["", *header]  # R writes row names without a header
    for line, cells in body:
        if any(cells[len(header) :]):
            raise InputError(path, f"{len(cells)} cells stand under {len(header)} headers", line)
    columns: dict[str, pl.Series] = {}
    places: dict[str, int] = {}
    for index, name in enumerate(header):
        values = [(cells[index] or None) if index < len(cells) else None for _, cells in body]
        if name or any(values):
            name = name or f"column {index + 1}"
            name = f"{name}\0{index}" if name in columns else name
            columns[name], places[name] = pl.Series(values, dtype=pl.String), index
    lines = np.array([line for line, _ in body], np.int64)
    return Table(path, pl.DataFrame(columns), lines, [cells for _, cells in preamble or []], places)


def read_table(path: Path, expect: Sequence[str] = ()) -> Table:
    """Read a table. `expect` lists column names that help to find the header under any titles."""
    rows, other_sheets = read_grid(path, expect)
    if not rows:
        raise InputError(path, "the table is empty", code="empty-file")
    index, _ = header_row(rows, expect)
    if index == len(rows) - 1:
        raise InputError(path, "the table has a header but no rows", rows[index][0])
    table = table_from_rows(path, rows[index][1], rows[index + 1 :], rows[:index])
    return replace(table, other_sheets=other_sheets)
