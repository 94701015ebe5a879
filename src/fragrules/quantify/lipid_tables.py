"""Reads any table of lipids by samples, or its transpose."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError, TextError
from fragrules.chem.formula import parse_formula
from fragrules.io import sample_sheet as sheet
from fragrules.io.headers import column_key, heading, listed, written
from fragrules.io.ion_statements import polarities_in
from fragrules.io.peak_table import MZ_NAMES, RT_NAMES
from fragrules.io.sample_kinds import count_kinds, kind_of
from fragrules.io.table import MISSING, REMARKS, Table, read_table
from fragrules.model.tables import RESERVED, conform
from fragrules.quantify.design import injection_table
from fragrules.quantify.formulas import STANDARD_MARK, class_of, plain_name
from fragrules.quantify.measured import ION_SCHEMA, LIPID_SCHEMA, Log, Measured, one_ion_each
from fragrules.quantify.quality import AMOUNT_COLUMNS

_NAMES = ("name", "lipid", "lipids", "lipid name", "molecule", "compound", "analyte", "metabolite")
_SAMPLE_IDS = (*sheet.FILE_NAMES, *sheet.LABEL_NAMES)
_DESIGN = (*sheet.GROUP_NAMES, *sheet.KIND_NAMES, *sheet.BATCH_NAMES, *sheet.ORDER_NAMES)
_NO_SAMPLES = (*RESERVED, *AMOUNT_COLUMNS, *REMARKS, "id", "index", "no", "ccs", "mass", "column 1")
_NOT_DETECTED = r"(?i)^(n[./]? ?[df]\.?|<? ?(l?lo[dq]|bdl|bl[dq])|not (found|detected))$"
_NUMBER = r"^[-+\u2212<>]?[.,]?\d[^\p{L}]*([eE][-+]?\d+)?$"
_TOTALS = {"total", "sum", "grandtotal", "mean", "average", "median", "sd", "cv", "rsd"}


def _lipid_share(texts: list[str | None]) -> float:
    return float(
        np.mean([bool(text and plain_name(text).chains) for text in texts[:200]] or [False])
    )


def _is_numeric(cells: pl.Series) -> bool:
    """Most cells decide, so that one typing error is reported rather than its column dropped."""
    text = cells.alias("text").drop_nulls()
    text = text.filter(~text.str.to_lowercase().is_in(MISSING))
    return 2 * text.str.contains(_NUMBER).sum() >= len(text)


def _values(table: Table, columns: list[str], log: Log) -> tuple[list[str], Floats]:
    """The columns of numbers among these, and their cells as columns by rows."""
    totals = {own for own in columns if column_key(written(own)) in _TOTALS}
    columns = [own for own in columns if own not in totals]
    cells = pl.concat([pl.Series(dtype=pl.String), *(table.cells.get_column(c) for c in columns)])
    if below := cells.str.contains(_NOT_DETECTED).sum():
        log.info.append(f"{table.path.name}: {below} value(s) such as n.d. are read as missing")
        cells, rows = (
            cells.set(cells.str.contains(_NOT_DETECTED).fill_null(False), None),
            len(table.lines),
        )
        emptied = [cells.slice(n * rows, rows).alias(own) for n, own in enumerate(columns)]
        table = replace(table, cells=pl.DataFrame(emptied))
    plain = cells.cast(pl.Float64, strict=False)
    is_read = plain.is_finite() | cells.fill_null("").str.to_lowercase().is_in(MISSING)
    if is_read.fill_null(False).all():  # thousands of columns are read at once
        values = plain.to_numpy(writable=True).reshape(len(columns), len(table.lines))
    else:
        columns = [own for own in columns if _is_numeric(table.cells.get_column(own))]
        values = np.array([table.numbers(own, missing_ok=True) for own in columns])
    if not columns:
        raise InputError(table.path, "no column holds numbers; each sample needs one")
    table.used.update(columns)
    if negative := int(np.sum(values < 0)):
        log.warnings.append(f"{table.path.name}: {negative} value(s) lie below zero")
    return columns, values


def _rows(table: Table, chosen: pl.Series) -> Table:
    rows = chosen.arg_true()
    return (
        table if chosen.all() else replace(table, cells=table.cells[rows], lines=table.lines[rows])
    )


def _without_totals(table: Table, column: str, log: Log) -> Table:
    names = table.text(column)
    for row in names.is_null().arg_true():
        raise table.error(row, "this row has no name")
    is_total = pl.Series([column_key(name) in _TOTALS for name in names])
    if is_total.any():
        left = listed(names.filter(is_total).to_list())
        log.warnings.append(f"{table.path.name}: these rows are summaries, and not read: {left}")
    return _rows(table, ~is_total)


def _without_remarks(table: Table, column: str, log: Log) -> Table:
    """A row such as `sex` has no lipid's name, and words where the lipids have numbers."""
    names = table.text(column)
    is_remark = np.zeros(len(names), bool)
    for row in (row for row, name in enumerate(names) if not plain_name(name).chains):
        cells = pl.Series(table.cells.row(row), dtype=pl.String).drop_nulls()
        cells = cells.filter(~cells.str.to_lowercase().is_in(MISSING))
        has_values = (cells.str.contains(_NUMBER) | cells.str.contains(_NOT_DETECTED)).any()
        is_remark[row] = len(cells) > 1 and not has_values
    if is_remark.all() or not is_remark.any():
        return table
    left = listed(names.filter(is_remark).to_list())
    log.warnings.append(f"{table.path.name}: these rows hold no numbers, and are not read: {left}")
    return _rows(table, pl.Series(~is_remark))


def _descriptions(table: Table, log: Log) -> dict[str, pl.Series]:
    texts = {key: table.texts(key) for key in ("formula", "adduct", "status", "level", "flags")}
    texts["class"] = table.texts("class", "lipid class")
    texts["polarity"] = polarities_in(table)
    for row, text in enumerate(texts["formula"]):
        try:
            parse_formula(text or "")
        except TextError as error:
            raise table.error(row, str(error)) from None
    found = {key: pl.Series(cells, dtype=pl.String) for key, cells in texts.items()}
    # Beside a Q2, or alone, a Q1 is a quality control.
    q1, q3 = (
        (["q1"], ["q3"])
        if table.has("q1") and table.has("q3") and not table.has("q2")
        else ([], [])
    )
    for key, names in (
        ("mz", (*MZ_NAMES, "precursor mz", *q1)),
        ("product_mz", ("product mz", *q3)),
    ):
        if column := table.find(*names):
            found[key] = pl.Series(table.numbers(column, True), nan_to_null=True)
    if column := table.find(*RT_NAMES):
        # Our own tables, known by their ids, have seconds.
        unit = "seconds" if table.has("lipid_id") else None
        found["rt"] = pl.Series(table.seconds(column, unit, log, True), nan_to_null=True)
    return found


def _design_in_rows(rows: Table, column: str, names: list[str]) -> list[sheet.Sample]:
    """Rows such as `group` and `batch`, above the lipids."""
    keys = ["group" if column_key(key) == "label" else key for key in rows.text(column)]
    cells = [
        pl.Series(key, own, pl.String)
        for key, own in zip(keys, rows.cells[names].rows(), strict=True)
    ]
    if len(set(keys)) < len(keys):
        raise rows.error(0, "a row that describes the samples is there twice")
    frame = pl.DataFrame([pl.Series("sample", names), *cells])
    return sheet.samples_in(Table(rows.path, frame, np.full(len(names), rows.lines[0]), []))


def _lipids_in_rows(table: Table, log: Log) -> tuple[pl.DataFrame, list[sheet.Sample], Floats]:
    column = table.find(*_NAMES) or table.cells.columns[0]
    table = _without_totals(table, column, log)
    keys = set(map(column_key, (*_DESIGN, *sheet.AMOUNT_NAMES, *sheet.UNIT_NAMES, "label")))
    is_design = pl.Series([heading(name).key in keys for name in table.text(column)])
    design, table = _rows(table, is_design), _rows(table, ~is_design)
    if is_design.all():
        raise InputError(table.path, "no row names a lipid")
    table = _without_remarks(table, column, log)
    lipids = pl.DataFrame({"name": table.text(column), **_descriptions(table, log)})
    known = set(map(column_key, _NO_SAMPLES))
    left = [c for c in table.cells.columns if c not in table.used and column_key(c) not in known]
    names, values = _values(table, left, log)
    for name in (written(name) for name in names if name != written(name)):
        raise InputError(table.path, f'two columns are named "{name}"; rename one')
    if is_design.any():
        return lipids, _design_in_rows(design, column, names), values.T
    return lipids, [sheet.Sample(name, Path(), kind=kind_of(name)) for name in names], values.T


def _lipids_in_columns(table: Table, log: Log) -> tuple[pl.DataFrame, list[sheet.Sample], Floats]:
    if not table.has(*_SAMPLE_IDS):
        first, *rest = table.cells.get_columns()
        if column_key(first.name) in map(column_key, _DESIGN) or _lipid_share([first.name]):
            table.require(*sheet.LABEL_NAMES)
        table = replace(table, cells=pl.DataFrame([first.alias("sample"), *rest]))
    table = _without_totals(table, table.require(*_SAMPLE_IDS), log)
    samples, known = sheet.samples_in(table), set(map(column_key, _NO_SAMPLES))
    left = [c for c in table.cells.columns if c not in table.used and column_key(c) not in known]
    names, values = _values(table, left, log)
    return pl.DataFrame({"name": [*map(written, names)]}), samples, values


def read_lipid_table(path: Path, log: Log) -> Measured:
    table = read_table(path, (*_NAMES, *_SAMPLE_IDS, *_DESIGN))
    across = _lipid_share([written(column) for column in table.cells.columns])
    down = max(_lipid_share(cells.head(200).to_list()) for cells in table.cells.get_columns()[:8])
    if not (across or down or table.has(*_NAMES, *_SAMPLE_IDS)):
        table.require(*_NAMES)
    is_transposed = across > down if across or down else not table.has(*_NAMES)
    lipids, samples, areas = (_lipids_in_columns if is_transposed else _lipids_in_rows)(table, log)
    for name, count in Counter(sample.name for sample in samples).items():
        if count > 1:
            raise InputError(path, f'{count} samples are named "{name}"; rename them')
    if is_transposed:
        table.used.add(table.cells.columns[0])
    table.account(log, _NO_SAMPLES)
    lipids = lipids.with_columns(pl.col("name").str.replace_all(r"\s+", " "))
    typed = pl.Series([class_of(name) for name in lipids["name"]])
    described = conform(lipids, LIPID_SCHEMA).with_columns(
        pl.col("class").fill_null(typed),
        lipid_id=pl.int_range(1, pl.len() + 1, dtype=pl.Int32),
        is_standard=pl.col("name").str.contains(STANDARD_MARK),
    )
    names = [sample.name for sample in samples]
    for axis, labels in ((1, lipids["name"]), (0, pl.Series(names))):
        if empty := labels.filter(np.asarray(np.isnan(areas).all(axis=axis))).to_list():
            log.warnings.append(f"{path.name}: there is no value at all for {listed(empty)}")
    # A sample's age or weight stands among the lipids in many tables.
    filled = lipids["name"].filter(np.asarray(~np.isnan(areas).all(axis=1)))
    wordy = [name for name in filled if not plain_name(name).chains]
    if 0 < len(wordy) < len(filled):
        log.warnings.append(
            f"{path.name}: these have no lipid's shorthand, but are taken for lipids and enter "
            f"the sums; remove any that is none: {listed(wordy, 30)}"
        )
    log.info += [
        f"{path.name}: {lipids.height} lipids in {len(names)} injections: {listed(names, 6)}",
        count_kinds({sample.name: sample.kind for sample in samples}),
    ]
    ions = conform(lipids, ION_SCHEMA).with_columns(isotope=pl.lit(0, pl.Int8), saturated=False)
    return Measured(
        described, ions, one_ion_each(lipids.height).with_columns(ions["adduct"]),
        injection_table(samples), np.ascontiguousarray(areas), np.zeros(areas.shape, bool),
        is_raw=False,
    )  # fmt: skip
