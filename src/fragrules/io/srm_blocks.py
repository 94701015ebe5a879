"""Turns the SRM exports that come in blocks into tables with one row a peak."""

import re
from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.io.headers import column_key
from fragrules.io.spectra import unique_names
from fragrules.io.table import Table, table_from_rows
from fragrules.io.table_rows import Rows

BLOCK = re.compile(r"(.+?)\s+(Method|Results)", re.IGNORECASE)
QUALIFIER = re.compile(r"(ISTD )?Qualifier [(\d]", re.IGNORECASE)
TARGETLYNX_BLOCK = re.compile(r"Compound \d+:\s*(.*)")


def _unfolded(
    path: Path, rows: Rows, title: str, shared: dict[str, int],
    blocks: list[tuple[str, dict[str, int]]],
) -> Table:  # fmt: skip
    """A row for each block of each row. `rows` starts with the fields' names."""
    (_, fields), *body = rows
    own = list(dict.fromkeys(name for _, block in blocks for name in block))
    places = [
        (name, [*shared.values(), *(block.get(field, len(fields)) for field in own)])
        for name, block in blocks
    ]
    unfolded: Rows = []
    for line, cells in body:
        if any(cells[len(fields) :]):
            raise InputError(path, f"{len(cells)} cells stand under {len(fields)} headers", line)
        cells = cells + [""] * (len(fields) + 1 - len(cells))
        unfolded += [(line, [name, *(cells[i] for i in at)]) for name, at in places]
    return table_from_rows(path, [title, *shared, *own], unfolded)


def unfold_compound_table(path: Path, rows: Rows) -> Table:
    """MassHunter's other arrangement: a row a compound, and a block for each injection."""
    (_, titles), (_, fields) = rows[:2]
    shared: dict[str, int] = {}
    injections: list[tuple[str, dict[str, int]]] = []
    title = ""
    for index, field in enumerate(fields):
        title = "".join(titles[index : index + 1]) or title
        if title == titles[0]:
            shared["Compound" if field == "Name" else "Expected RT" if field == "RT" else field] = (
                index
            )
        elif field and not QUALIFIER.match(title) and title not in ("ISTD Method", "ISTD Results"):
            # Injections of one name differ only in that the fields begin again.
            if not injections or title != injections[-1][0] or field in injections[-1][1]:
                injections.append((title, {}))
            injections[-1][1][field] = index
    names = unique_names([name for name, _ in injections])
    blocks = [(name, block) for name, (_, block) in zip(names, injections, strict=True)]
    has_names = any("Name" in block or "Data File" in block for _, block in blocks)
    return _unfolded(path, rows[1:], "Injection" if has_names else "Name", shared, blocks)


def stack_targetlynx(path: Path, rows: Rows) -> Table:
    """Each compound has a title, a header and a row for each injection."""
    header: list[str] = []
    body: Rows = []
    compound, is_header = None, False
    for line, cells in rows:
        if title := TARGETLYNX_BLOCK.fullmatch(", ".join(filter(None, cells))):
            compound, is_header = title[1], True
        elif is_header:
            if header and [*filter(None, cells)] != [*filter(None, header)]:
                raise InputError(path, "this compound has other columns than the first", line)
            header, is_header = cells, False
        elif compound is not None:
            body.append((line, [compound, *cells]))
    if "trace" not in map(column_key, header):
        cause = "this TargetLynx summary has no transitions; export it with the column Trace"
        raise InputError(path, cause, code="wrong-format")
    if not body:
        raise InputError(path, "the table has a header but no rows", rows[-1][0])
    return table_from_rows(path, ["Compound", header[0] or "Row", *header[1:]], body)


def unfold_masshunter(path: Path, rows: Rows) -> Table:
    """Two header rows and one row a sample become one row a sample and compound."""
    (line, titles), (_, fields) = rows[:2]
    shared: dict[str, int] = {}
    compounds: dict[str, dict[str, int]] = {}
    owner = shared
    for index, field in enumerate(fields):
        if title := titles[index] if index < len(titles) else "":
            block = BLOCK.fullmatch(title)
            if block and not QUALIFIER.match(title):
                owner = compounds.setdefault(block[1], {})
            else:
                owner = {} if compounds else shared
        name = f"Compound {field}" if owner is not shared and field in shared else field
        if field and owner.setdefault(name, index) != index:
            raise InputError(path, f'column {index + 1} repeats "{field}" of its compound', line)
    return _unfolded(path, rows[1:], "Compound", shared, list(compounds.items()))
