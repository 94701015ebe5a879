"""Writes tables as the sheets of an .xlsx workbook."""

import math
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

import polars as pl

from fragrules.base.errors import InputError
from fragrules.io.output import whole_file

MAX_ROWS, MAX_COLUMNS = 1_048_575, 16_384
PROSE = 140
"""A column with longer cells is this many letters wide, and wraps."""
_CREATED = datetime(2000, 1, 1)
"""A fixed date, so that the same tables give the same bytes."""


def write_workbook(sheets: Mapping[str, pl.DataFrame], path: Path) -> None:
    """Text stays text: nothing becomes a formula, a link or a date."""
    import xlsxwriter

    for name, table in sheets.items():
        if table.height > MAX_ROWS or table.width > MAX_COLUMNS:
            raise InputError(path, f"the table {name} is too large for Excel; use its .tsv file")
    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    with whole_file(path) as draft, draft.open("wb") as file:
        book = xlsxwriter.Workbook(file, options)
        book.set_properties({"created": _CREATED})
        bold = book.add_format({"bold": True})
        wrapped = book.add_format({"text_wrap": True})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, table.height, table.width - 1)
            for index, column in enumerate(table):
                is_text = column.dtype == pl.String
                if is_text and any(len(cell or "") > PROSE for cell in column.head(100)):
                    sheet.set_column(index, index, PROSE, wrapped)
                else:
                    sheet.set_column(index, index, 22 if is_text else 13)
                sheet.write_string(0, index, column.name, bold)
            for row, cells in enumerate(table.iter_rows(), 1):
                for index, cell in enumerate(cells):
                    if isinstance(cell, bool):
                        sheet.write_boolean(row, index, cell)
                    elif isinstance(cell, int | float) and math.isfinite(cell):
                        sheet.write_number(row, index, cell)
                    elif cell is not None:
                        sheet.write_string(row, index, str(cell))
        book.close()
