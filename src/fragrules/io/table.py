"""The one reader of tables: delimited text as any spreadsheet saves it, .xlsx and Parquet."""

import contextlib
import csv
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import InputError
from fragrules.base.textfile import MAX_TEXT_BYTES, decode, read_bytes
from fragrules.model.evidence import Notes

HEADER_SEARCH_ROWS = 50
MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-")
LONGEST_RUN_MINUTES = 60.0
"""Times without a unit that all stay below this are more likely minutes than seconds."""

_SEPARATORS = "\t;,|"
_COMMA_DECIMAL = r"^[-+]?(\d*|\d{1,3}(\.\d{3})+),\d+([eE][-+]?\d+)?$"
_COMMA_GROUPED = r"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$"
_POINT_DECIMAL = r"^[-+]?\d*\.\d+([eE][-+]?\d+)?$"
_POINT_GROUPED = r"^[-+]?[1-9]\d{0,2}(\.\d{3})+$"

Rows = list[tuple[int, list[str]]]


def column_key(name: str) -> str:
    """A header without case, spaces or punctuation: `m/z`, `M.Z` and `mz` are one name."""
    return re.sub(r"[\W_]+", "", name.casefold())


@dataclass(frozen=True)
class Table:
    path: Path
    cells: pl.DataFrame
    """Trimmed text under the file's own headers; an empty cell is null."""
    lines: Ints
    """Each row's line in the file."""
    preamble: list[list[str]]
    """The rows above the header."""

    def find(self, *names: str) -> str | None:
        """The column with the first of these names that the table has."""
        for name in names:
            found = [
                c for c in self.cells.columns if column_key(c.split("\0")[0]) == column_key(name)
            ]
            if len(found) > 1:
                raise InputError(self.path, f'{len(found)} columns are named "{name}"; keep one')
            if found:
                return found[0]
        return None

    def require(self, *names: str) -> str:
        if (column := self.find(*names)) is None:
            present = ", ".join(name.split("\0")[0] for name in self.cells.columns[:15])
            raise InputError(self.path, f'no column is named "{names[0]}"; found {present}')
        return column

    def error(self, row: int, cause: str) -> InputError:
        return InputError(self.path, cause, int(self.lines[row]))

    def _uses_decimal_commas(self, column: str, plain: pl.Series) -> bool:
        """Judged by the column, and where it cannot tell, by the whole table."""
        commas = pl.all().str.contains(_COMMA_DECIMAL) & ~pl.all().str.contains(_COMMA_GROUPED)
        points = pl.all().str.contains(_POINT_DECIMAL) & ~pl.all().str.contains(_POINT_GROUPED)
        points |= pl.all().str.contains(r"^[-+]?\d{1,3}(,\d{3}){2,}$|^[-+]?[\d,]+,\d{3}\.\d*$")
        own = plain.to_frame()
        unclear = own.to_series().str.contains(_COMMA_GROUPED)
        if not own.to_series().str.contains(f",|{_POINT_GROUPED}").any():
            return False
        for cells in (own, self.cells.head(1000)):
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
        text = self.cells[column]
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
            raise self.error(bad[0], f'column "{column}" needs a number, but has {found}')
        return numbers

    def seconds(
        self, column: str, unit: str | None, notes: Notes, missing_ok: bool = False
    ) -> Floats:
        """Retention times in seconds. The header's unit counts first, then `unit`."""
        times = self.numbers(column, missing_ok)
        key = column_key(column)
        if re.search(r"(rt|time)(in)?min(ute)?s?$", key):
            unit = "minutes"
        elif re.search(r"(rt|time)(in)?s(ec|econd)?s?$", key):
            unit = "seconds"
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


def _trimmed(rows: Iterable[tuple[int, Sequence[str | None]]]) -> Rows:
    cleaned = ((line, [(cell or "").strip() for cell in cells]) for line, cells in rows)
    return [(line, cells) for line, cells in cleaned if any(cells)]


def _split(text: str, separator: str, path: Path, limit: int | None = None) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
    rows = []
    try:
        line = 1
        for cells in reader:
            rows.append((line, cells))
            line = reader.line_num + 1
            if len(rows) == limit:
                break
    except csv.Error as error:
        raise InputError(
            path, f"cannot be read as a table ({error}); is a quote left open?", line
        ) from None
    return _trimmed(rows)


def _header_row(rows: Rows, expect: Sequence[str]) -> tuple[int, int]:
    """The row that is most like a header, and how many expected names it has."""
    wanted = set(map(column_key, expect))
    start = [cells for _, cells in rows[:HEADER_SEARCH_ROWS]]
    hits = [len(wanted & set(map(column_key, cells))) for cells in start if wanted]
    if any(hits):
        return hits.index(max(hits)), max(hits)
    widths = [sum(map(bool, cells)) for cells in start]
    return next((i for i, width in enumerate(widths) if 2 * width > max(widths)), 0), 0


def _text_rows(text: str, path: Path, expect: Sequence[str]) -> Rows:
    if stated := re.match(r'"?sep=(.)"?\n', text):
        return _split(text[stated.end() - 1 :], stated[1], path)

    def fit(separator: str) -> tuple[int, float]:
        rows = _split(text[:1_000_000], separator, path, 2 * HEADER_SEARCH_ROWS)
        index, hits = _header_row(rows, expect)
        widths = [len(cells) for _, cells in rows[index:]]
        return hits, widths.count(widths[0]) / len(widths) if widths and widths[0] > 1 else 0

    return _split(text, max(_SEPARATORS, key=fit), path)


def _sheet_rows(data: bytes, path: Path, expect: Sequence[str]) -> Rows:
    import fastexcel

    with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_TEXT_BYTES:
            raise InputError(path, "the workbook unpacks to more than the limit", code="limit")
    try:
        book = fastexcel.read_excel(data)
        frames = [
            book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string").to_polars()
            for name in book.sheet_names
        ]
    except fastexcel.FastExcelError as error:
        cause = f"cannot be read as a workbook: {str(error).splitlines()[0]}"
        raise InputError(path, cause, code="wrong-format") from None
    sheets = [_trimmed(enumerate(frame.iter_rows(), 1)) for frame in frames]
    return max(sheets, key=lambda rows: (_header_row(rows, expect)[1], bool(rows)), default=[])


def _parquet(data: bytes, path: Path) -> pl.DataFrame:
    try:
        return pl.read_parquet(io.BytesIO(data)).cast(pl.String)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(path, f"cannot be read as Parquet: {str(error).splitlines()[0]}") from None


def read_rows(path: Path, expect: Sequence[str] = ()) -> Rows:
    """The rows that are not empty, with their lines, for layouts with no single header."""
    return _rows(read_bytes(path), path, expect)


def _rows(data: bytes, path: Path, expect: Sequence[str]) -> Rows:
    if data.startswith(b"PAR1"):
        frame = _parquet(data, path)
        return _trimmed(enumerate([frame.columns, *frame.iter_rows()], 1))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _sheet_rows(data, path, expect)
    return _text_rows(decode(data, path), path, expect)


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
    for index, name in enumerate(header):
        values = [(cells[index] or None) if index < len(cells) else None for _, cells in body]
        if name or any(values):
            name = name or f"column {index + 1}"
            columns[f"{name}\0{index}" if name in columns else name] = pl.Series(
                values, dtype=pl.String
            )
    lines = np.array([line for line, _ in body], np.int64)
    return Table(path, pl.DataFrame(columns), lines, [cells for _, cells in preamble or []])


def read_table(path: Path, expect: Sequence[str] = ()) -> Table:
    """Read a table. `expect` lists column names that help to find the header under any titles."""
    rows = read_rows(path, expect)
    if not rows:
        raise InputError(path, "the table is empty", code="empty-file")
    index, _ = _header_row(rows, expect)
    if index == len(rows) - 1:
        raise InputError(path, "the table has a header but no rows", rows[index][0])
    return table_from_rows(path, rows[index][1], rows[index + 1 :], rows[:index])
