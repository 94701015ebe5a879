"""Recognises the SRM exports of vendors, and says which column holds what."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from fragrules.base.errors import InputError
from fragrules.io import srm_blocks
from fragrules.io.headers import column_key, listed
from fragrules.io.table import Table, table_from_rows
from fragrules.io.table_rows import read_grid
from fragrules.model.notes import Notes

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
SCIEX_BY_NAME = Layout("SCIEX", ("Sample Name", "Component Name"), SCIEX.columns | {
    "q1": "Precursor Mass", "q3": "Fragment Mass", "transition": "Component Name",
})  # fmt: skip
TARGETLYNX = Layout("TargetLynx", ("Compound", "Trace"), {
    "sample": "Name|Sample Text", "label": "Compound", "rt_min": "RT", "area": "Area",
    "height": "Height", "transition": "Trace",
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
    "fwhm_min": "Fwhm", "injection": "File Name", "isotope_label": "Isotope Label Type",
    "standard_type": "Standard Type",
})  # fmt: skip
LAYOUTS = (PLAIN_TABLE, SCIEX, MRMKIT, SKYLINE, SCIEX_BY_NAME, TARGETLYNX, MASSHUNTER)


def layout_of(headers: list[str]) -> Layout | None:
    keys = set(map(column_key, headers))
    return next((it for it in LAYOUTS if keys >= set(map(column_key, it.marks))), None)


def read_export(path: Path, notes: Notes) -> tuple[Table, Layout]:
    """The file with one row a peak, under its own headers."""
    headers = {name for it in LAYOUTS for names in it.columns.values() for name in names.split("|")}
    rows, other_sheets = read_grid(path, sorted(headers))
    if other_sheets:
        notes.warnings.append(
            f"{path.name}: only one sheet is read, and not {listed([*other_sheets])}"
        )
    for index, (line, cells) in enumerate(rows[: min(HEADER_ROWS, len(rows) - 1)]):
        if layout := layout_of(cells):
            return table_from_rows(path, cells, rows[index + 1 :]), layout
        if srm_blocks.TARGETLYNX_BLOCK.match(cells[0]):
            return srm_blocks.stack_targetlynx(path, rows), TARGETLYNX
        if cells[0] == "Quantify Sample Summary Report":
            cause = "this is TargetLynx's summary by sample; export its summary by compound"
            raise InputError(path, cause, code="wrong-format")
        if any(map(srm_blocks.BLOCK.fullmatch, cells)) and "rt" in map(
            column_key, rows[index + 1][1]
        ):
            if len(rows) == index + 2:
                raise InputError(path, "the table has a header but no rows", line)
            if count := sum(map(bool, map(srm_blocks.QUALIFIER.match, cells))):
                notes.info.append(f"{path.name}: left out {count} block(s) of qualifiers")
            by_compound = column_key(cells[0]) == "compoundmethod"
            unfold = (
                srm_blocks.unfold_compound_table if by_compound else srm_blocks.unfold_masshunter
            )
            return unfold(path, rows[index:]), MASSHUNTER
    if rows and layout_of(rows[-1][1]):
        raise InputError(path, "the table has a header but no rows", rows[-1][0])
    raise unknown_layout(path)


def unknown_layout(path: Path) -> InputError:
    cause = (
        "this is no SCIEX, MassHunter, MRMkit, Skyline or TargetLynx export with transitions "
        f"and times, and no table with the columns {', '.join(REQUIRED)}"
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
