"""Recognises the SRM exports of vendors, and says which column holds what."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from fragrules.base.errors import InputError
from fragrules.io.table import Rows, Table, column_key, read_rows, table_from_rows

REQUIRED = ("sample", "q1", "q3", "rt_min")
MEASURES = ("area", "height", "fwhm_min", "asymmetry", "tailing")
PLAIN = ("sample", "label", "q1", "q3", "rt_min", *MEASURES, "is_internal_standard")
HEADER_ROWS = 50


@dataclass(frozen=True)
class Layout:
    name: str
    marks: tuple[str, ...]
    """The headers by which it is recognised."""
    columns: dict[str, str]
    """For each plain column, the headers that can hold it, with | between. Times are minutes."""


PLAIN_TABLE = Layout("plain", ("q1", "q3"), {n: n for n in PLAIN} | {"rt_min": "rt_min|rt_s"})
SCIEX = Layout("SCIEX", ("Mass Info",), {
    "sample": "Sample Name", "label": "Barcode|Component Name", "rt_min": "Retention Time",
    "area": "Area", "height": "Height", "fwhm_min": "Width at 50%",
    "asymmetry": "Asymmetry Factor", "tailing": "Tailing Factor", "is_internal_standard": "IS",
    "transition": "Mass Info", "injection": "Sample Index|Original Filename",
})  # fmt: skip
MASSHUNTER = Layout("MassHunter", ("Compound", "RT"), {
    "sample": "Name|Data File", "label": "Compound", "q1": "Precursor Ion", "q3": "Product Ion",
    "rt_min": "RT", "area": "Area|Resp.", "height": "Height", "fwhm_min": "FWHM",
    "transition": "Transition", "injection": "Data File",
})  # fmt: skip
MRMKIT = Layout("MRMkit", ("feature_name", "rt_apex"), {
    "sample": "raw_data_filename", "label": "feature_name", "q1": "precursor_mz",
    "q3": "product_mz", "rt_min": "rt_apex", "area": "area", "height": "height",
    "fwhm_min": "FWHM", "standard_name": "internal_standard",
})  # fmt: skip
SKYLINE = Layout("Skyline", ("Precursor Mz", "Product Mz"), {
    "sample": "Replicate|Replicate Name|File Name",
    "label": "Molecule|Molecule Name|Peptide|Peptide Sequence", "q1": "Precursor Mz",
    "q3": "Product Mz", "rt_min": "Retention Time", "area": "Area", "height": "Height",
    "fwhm_min": "Fwhm", "injection": "File Name",
})  # fmt: skip
LAYOUTS = (PLAIN_TABLE, SCIEX, MRMKIT, SKYLINE, MASSHUNTER)

_BLOCK = re.compile(r"(.+?)\s+(Method|Results)", re.IGNORECASE)
_QUALIFIER = re.compile(r"(ISTD )?Qualifier \(", re.IGNORECASE)


def _unfold_masshunter(path: Path, rows: Rows) -> Table:
    """Two header rows and one row a sample become one row a sample and compound."""
    (line, titles), (_, fields), *body = rows
    shared: dict[str, int] = {}
    compounds: dict[str, dict[str, int]] = {}
    owner = shared
    for index, field in enumerate(fields):
        if title := titles[index] if index < len(titles) else "":
            block = _BLOCK.fullmatch(title)
            if block and not _QUALIFIER.match(title):
                owner = compounds.setdefault(block[1], {})
            else:
                owner = {} if compounds else shared
        name = f"Compound {field}" if owner is not shared and field in shared else field
        if field and owner.setdefault(name, index) != index:
            raise InputError(path, f'column {index + 1} repeats "{field}" of its compound', line)
    own = list(dict.fromkeys(name for block in compounds.values() for name in block))
    places = {
        compound: [*shared.values(), *(block.get(name, len(fields)) for name in own)]
        for compound, block in compounds.items()
    }
    unfolded: Rows = []
    for line, cells in body:
        if any(cells[len(fields) :]):
            raise InputError(path, f"{len(cells)} cells stand under {len(fields)} headers", line)
        cells = cells + [""] * (len(fields) + 1 - len(cells))
        unfolded += [(line, [name, *(cells[i] for i in at)]) for name, at in places.items()]
    return table_from_rows(path, ["Compound", *shared, *own], unfolded)


def layout_of(headers: list[str]) -> Layout | None:
    keys = set(map(column_key, headers))
    return next((it for it in LAYOUTS if keys >= set(map(column_key, it.marks))), None)


def read_export(path: Path) -> tuple[Table, Layout]:
    """The file with one row a peak, under its own headers."""
    headers = {name for it in LAYOUTS for names in it.columns.values() for name in names.split("|")}
    rows = read_rows(path, sorted(headers))
    for index, (line, cells) in enumerate(rows[: min(HEADER_ROWS, len(rows) - 1)]):
        if layout := layout_of(cells):
            return table_from_rows(path, cells, rows[index + 1 :]), layout
        if any(map(_BLOCK.fullmatch, cells)) and "rt" in map(column_key, rows[index + 1][1]):
            if len(rows) == index + 2:
                raise InputError(path, "the table has a header but no rows", line)
            return _unfold_masshunter(path, rows[index:]), MASSHUNTER
    if rows and layout_of(rows[-1][1]):
        raise InputError(path, "the table has a header but no rows", rows[-1][0])
    raise unknown_layout(path)


def unknown_layout(path: Path) -> InputError:
    cause = (
        "this is no SCIEX, MassHunter, MRMkit or Skyline export with transitions and times, "
        f"and no table with the columns {', '.join(REQUIRED)}"
    )
    return InputError(path, cause, code="wrong-format")


def with_readable_headers(table: Table) -> Table:
    """Repeated headers get a number in place of the table reader's mark."""
    seen: Counter[str] = Counter()
    names = []
    for name in (column.split("\0")[0] for column in table.cells.columns):
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    cells = pl.DataFrame([s.alias(name) for s, name in zip(table.cells, names, strict=True)])
    return replace(table, cells=cells)
