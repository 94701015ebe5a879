"""Cuts a file into rows of text: delimited text as any spreadsheet saves it, .xlsx and Parquet."""

import contextlib
import csv
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import polars as pl

from fragrules.base.errors import InputError
from fragrules.base.textfile import MAX_TEXT_BYTES, decode, read_bytes
from fragrules.io.headers import column_key, heading
from fragrules.io.output import FORMULA_GUARD

HEADER_SEARCH_ROWS = 50

_SEPARATORS = "\t;,|"
_LONGEST_CELL = 2**31 - 1
_GUARDED = re.compile(FORMULA_GUARD)

Rows = list[tuple[int, list[str]]]


class Grid(NamedTuple):
    rows: Rows
    """Those that are not empty, with their lines."""
    others: tuple[str, ...] = ()
    """A workbook's further sheets that hold something."""


def _trimmed(rows: Iterable[tuple[int, Sequence[str | None]]]) -> Rows:
    """Also takes off the apostrophe with which our own tables guard against formulas."""
    cleaned = ((line, [(cell or "").strip() for cell in cells]) for line, cells in rows)
    return [
        (line, [_GUARDED.sub(r"\1", c) for c in cells] if "'" in joined else cells)
        for line, cells in cleaned
        if (joined := "".join(cells))
    ]


def _check_quotes(lines: list[str], cells: int, separator: str, path: Path, line: int) -> None:
    """A cell may hold line breaks, but a stray quote must not swallow the rows below it."""
    try:
        next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(path, "a quote in this row is never closed", line) from None
    if sum(text.count(separator) >= cells - 1 for text in lines if text.strip()) > 1:
        cause = (
            f"a quote in this row is not closed until line {line + len(lines) - 1}, and takes in "
            "what look like rows; close it, or remove the line breaks from the cell"
        )
        raise InputError(path, cause, line)


def _split(text: str, separator: str, path: Path, limit: int | None = None) -> Rows:
    """With a `limit` the separator is only being tried, and nothing is refused."""
    csv.field_size_limit(_LONGEST_CELL)  # one cell may hold a whole spectrum
    # The added lines let an open quote in the last row span lines, as any other does.
    lines = io.StringIO(text + "\n\n").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    rows, line = [], 1
    try:
        for cells in reader:
            if reader.line_num > line and limit is None:
                _check_quotes(lines[line - 1 : reader.line_num], len(cells), separator, path, line)
            rows.append((line, cells))
            line = reader.line_num + 1
            if len(rows) == limit:
                break
    except csv.Error as error:
        raise InputError(path, f"cannot be read as a table ({error})", line) from None
    return _trimmed(rows)


def header_row(rows: Rows, expect: Sequence[str]) -> tuple[int, int]:
    """The row that is most like a header, and how many expected names it has."""
    wanted = set(map(column_key, expect))
    start = [cells for _, cells in rows[:HEADER_SEARCH_ROWS]]

    def known(cells: list[str]) -> int:
        words = [cell for cell in cells if len(cell) < 80 and not cell[:1].isdigit()]
        keys = (key if (key := column_key(c)) in wanted else heading(c).key for c in words)
        return len(wanted.intersection(keys))

    hits = [known(cells) for cells in start if wanted]
    if any(hits):
        return hits.index(max(hits)), max(hits)
    widths = [sum(map(bool, cells)) for cells in start]
    return next((i for i, width in enumerate(widths) if 2 * width > max(widths)), 0), 0


def _text_rows(text: str, path: Path, expect: Sequence[str]) -> Rows:
    if stated := re.match(r'"?sep=(.)"?\n', text):
        return _split(text[stated.end() - 1 :], stated[1], path)

    def fit(separator: str) -> tuple[int, float]:
        rows = _split(text[:1_000_000], separator, path, 2 * HEADER_SEARCH_ROWS)
        index, hits = header_row(rows, expect)
        widths = [len(cells) for _, cells in rows[index:]]
        return hits, widths.count(widths[0]) / len(widths) if widths and widths[0] > 1 else 0

    return _split(text, max(_SEPARATORS, key=fit), path)


def _best_sheet(data: bytes, path: Path, expect: Sequence[str]) -> Grid:
    import fastexcel

    with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_TEXT_BYTES:
            raise InputError(path, "the workbook unpacks to more than the limit", code="limit")
    try:
        book = fastexcel.read_excel(data)
        frames = {
            name: book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string").to_polars()
            for name in book.sheet_names
        }
    except fastexcel.FastExcelError as error:
        cause = f"cannot be read as a workbook: {str(error).splitlines()[0]}"
        raise InputError(path, cause, code="wrong-format") from None
    sheets = {
        name: rows
        for name, frame in frames.items()
        if (rows := _trimmed(enumerate(frame.iter_rows(), 1)))
    }
    best = max(sheets, key=lambda name: header_row(sheets[name], expect)[1], default="")
    return Grid(sheets.get(best, []), tuple(name for name in sheets if name != best))


def _parquet(data: bytes, path: Path) -> pl.DataFrame:
    try:
        return pl.read_parquet(io.BytesIO(data)).cast(pl.String)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(path, f"cannot be read as Parquet: {str(error).splitlines()[0]}") from None


def read_grid(path: Path, expect: Sequence[str] = ()) -> Grid:
    """`expect` lists column names that help to find the separator, or the sheet of a workbook."""
    data = read_bytes(path)
    if data.startswith(b"PAR1"):
        frame = _parquet(data, path)
        return Grid(_trimmed(enumerate([frame.columns, *frame.iter_rows()], 1)))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _best_sheet(data, path, expect)
    return Grid(_text_rows(decode(data, path), path, expect))
