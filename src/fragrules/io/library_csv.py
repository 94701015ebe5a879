"""Fragment libraries as tables: a header of ions, one row an entry, and a last row of weights."""

import contextlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.base.errors import InputError, TextError
from fragrules.base.textfile import read_start
from fragrules.chem.adduct import parse_adduct
from fragrules.io.formats import sample_name
from fragrules.io.output import FORMULA_GUARD, as_text_cells
from fragrules.io.spectra import unique_names
from fragrules.io.table import Rows, read_rows, table_from_rows

_WEIGHTS_LABEL = re.compile(r"(score|weight)s*", re.IGNORECASE)
_BRACKETED = re.compile(r"\[.+\]\s*([1-9]?)([+-])[*.•]?")
_PLAIN_HEADER = re.compile(rb'[^,\r\n]*,"?\[[^],\r\n]+\]([+-])"?,')
_LOWEST_MZ = 1.0
"""Tells a row of masses from a row of weights."""
_HIGHEST_MZ = 1e6


@dataclass(frozen=True, eq=False)
class Library:
    """Entries that share one adduct, one list of ions and their weights."""

    name: str
    group: str
    """The class of the entries; empty if there is none."""
    ions: list[str]
    """What each column is called. The first is the parent, called by its adduct."""
    weights: Floats
    names: pl.Series
    mz: Floats
    """Entries by ions; zero where an entry lacks the ion."""
    formula: Callable[[int], str] | None = None
    """An entry's formula, where the source of the library knows it."""

    @property
    def charge(self) -> int:
        return adduct_charge(self.ions[0])

    @property
    def polarity(self) -> int:
        return 1 if self.charge > 0 else -1


def adduct_charge(adduct: str) -> int:
    """The signed charge that an adduct's name shows; 0 if it shows none."""
    if found := _BRACKETED.fullmatch(adduct):
        return int(found[2] + (found[1] or "1"))
    try:
        return parse_adduct(adduct.replace(" ", "").strip("[]").rstrip("+-")).charge
    except TextError:
        return 0


def _split_header(rows: Rows, path: Path) -> tuple[list[str], Rows]:
    """Titles may stand above the header."""
    start = next((i for i, (_, cells) in enumerate(rows) if any(cells[1:])), 0)
    line, header = rows[start]
    while not header[-1]:
        header = header[:-1]
    if _BRACKETED.fullmatch(header[0]):
        raise InputError(path, "a library's first column holds names, not ions", line)
    if len(header) < 2 or not adduct_charge(header[1]):
        found = f'"{header[1][:40]}"' if len(header) > 1 else "none"
        cause = "a library's second header is its parents' adduct, such as [M+H]+; found"
        raise InputError(path, f"{cause} {found}", line)
    if len(rows) - start < 3:
        cause = "a library needs a header, at least one entry and a last row of weights"
        raise InputError(path, cause, rows[-1][0])
    return header, rows[start + 1 :]


def _numbers(header: list[str], body: Rows, path: Path) -> Floats:
    """An empty cell is NaN."""
    for line, cells in body:
        if len(cells) < len(header) or any(cells[len(header) :]):
            raise InputError(path, f"{len(cells)} cells stand under {len(header)} headers", line)
    cells = [cell for _, row in body for cell in row[1 : len(header)]]
    plain = pl.Series(cells, dtype=pl.String).cast(pl.Float64, strict=False).to_numpy(writable=True)
    if np.isfinite(plain).all():
        return plain.reshape(len(body), -1)
    # Decimal commas, empty cells and mistakes take the slower, careful way.
    labels = unique_names([name or "unnamed" for name in header])
    table = table_from_rows(path, labels, [(line, row[: len(header)]) for line, row in body])
    return np.column_stack([table.numbers(label, missing_ok=True) for label in labels[1:]])


def _entry_name(cell: str) -> str:
    return " ".join(re.sub(FORMULA_GUARD, r"\1", cell).split())


def stated_polarity(path: Path) -> int:
    """A glance at the first line: 1 or -1 if it is a plain library header, else 0."""
    found = _PLAIN_HEADER.match(read_start(path, 1000))
    return 0 if found is None else 1 if found[1] == b"+" else -1


def read_library(path: Path) -> Library:
    rows = read_rows(path)
    if not rows:
        raise InputError(path, "the table is empty", code="empty-file")
    header, body = _split_header(rows, path)
    numbers = _numbers(header, body, path)
    mz, weights = np.nan_to_num(numbers[:-1]), numbers[-1]
    names = pl.Series([_entry_name(cells[0]) for _, cells in body[:-1]], dtype=pl.String)

    def refuse(bad: Bools, cause: str) -> None:
        if bad.any():
            raise InputError(path, cause, body[int(np.argmax(bad))][0])

    line, (label, *_) = body[-1]
    if not _WEIGHTS_LABEL.fullmatch(label) and np.any(weights > _LOWEST_MZ):
        cause = f'the last row must hold the weights and be named "scores", but is "{label[:40]}"'
        raise InputError(path, cause, line)
    if not (np.all(weights >= 0) and weights.sum() > 0):
        raise InputError(path, "each ion needs a weight of 0 or more, and one must be above", line)
    refuse((names == "").to_numpy(), "the entry has no name")
    refuse(mz[:, 0] <= _LOWEST_MZ, "the entry has no parent m/z; only the last row holds weights")
    refuse(np.sum((mz < 0) | (mz > _HIGHEST_MZ), axis=1) > 0, "an m/z is negative or far too large")
    group = "" if header[0].lower() in ("name", "names") else header[0]
    return Library(sample_name(path), group, header[1:], weights, names, mz)


def write_library(library: Library, path: Path) -> None:
    values = np.vstack([library.mz.round(6), library.weights.round(12)])
    names = pl.concat([library.names, pl.Series(["scores"])]).rename(library.group)
    headers = unique_names([library.group, *library.ions])[1:]
    table = pl.DataFrame(values, schema=headers, orient="row")
    guarded = as_text_cells(table.insert_column(0, names.rename(library.group or "name")))
    with path.open("wb") as file:
        guarded.write_csv(file, float_scientific=False)


def usual_spelling(adduct: str) -> str:
    """One spelling for all aliases, such as [M+FA-H]- and [M+HCOO]-, where the adduct is known."""
    for text in (adduct, adduct.strip("[]")):
        with contextlib.suppress(TextError):
            if (parsed := parse_adduct(text)).charge:
                return str(parsed)
    return adduct
