"""Reads tables of SRM peaks into the plain columns, whoever exported them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.errors import FragrulesError, InputError
from fragrules.io import srm_layouts
from fragrules.io.headers import seconds_per_unit
from fragrules.io.srm_layouts import MEASURES, PLAIN_TABLE, Layout
from fragrules.io.table import MISSING, Table, column_key
from fragrules.model.notes import Notes

Source = str | Path | pl.DataFrame
Sources = Source | Sequence[Source]

_NUMBER = "^[-+\u2212]?[.,]?\\d[\\d.,' \u00a0\u202f\u2019]*([eE][-+]?\\d+)?$"
_TRANSITION = r"^([\d.,]+)\s*(?:/|->|>|→)\s*([\d.,]+)[a-z]?$"
_ONE_MASS = r"^([\d.,]+)$"
_STANDARD_NAME = r"(?i)\bISTD\b|\(IS\)|\(d\d+\)"
_SUMMARY = r"(?i)^((grand )?total|sum|mean|average):?$"
_TRUE = ("true", "t", "yes", "y", "1", "1.0", "x", "wahr", "vrai", "verdadero")
_FALSE = ("false", "f", "no", "n", "0", "0.0", "falsch", "faux", "falso", *MISSING)


@dataclass(frozen=True)
class SrmTable:
    name: str
    peaks: pl.DataFrame
    """The rows that have a peak: the file's own columns as text, and the plain ones typed."""
    notes: Notes


def _spaced(names: pl.Series) -> pl.Series:
    """A pasted name may hold a non-breaking space, and must not become another name by that."""
    return names.str.replace_all("[\u00a0\u202f]", " ")


class _Reader:
    def __init__(self, table: Table, layout: Layout, notes: Notes) -> None:
        self.table, self.layout, self.notes = table, layout, notes

    def header(self, plain: str) -> str | None:
        return self.find(*self.layout.columns.get(plain, "\0").split("|"))

    def find(self, *names: str) -> str | None:
        # Our own results hold both a vendor's `Area` and the plain `area`.
        columns = self.table.cells.columns
        if names[0] in columns and not any(c.startswith(f"{names[0]}\0") for c in columns):
            return names[0]
        return self.table.find(*filter(column_key, names))

    def require(self, plain: str) -> str:
        return self.header(plain) or self.table.require(*self.layout.columns[plain].split("|"))

    def fitting(self, header: str, pattern: str, wanted: str) -> pl.Series:
        """The column without its odd cells, which are reported."""
        text = self.table.cells[header]
        fits = text.str.contains(pattern).fill_null(False)
        odd = (~fits & ~text.fill_null("").str.to_lowercase().is_in(MISSING)).arg_true()
        if len(odd):
            self.notes.warnings.append(
                f'{self.table.path.name}: column "{header}" has {len(odd)} odd cell(s), read as '
                f'empty; "{text[odd[0]][:40]}" in line {self.table.lines[odd[0]]} is no {wanted}'
            )
        return text.set(~fits, None)

    def numbers(self, text: pl.Series) -> pl.Series:
        table = replace(self.table, cells=self.table.cells.with_columns(text))
        return pl.Series(table.numbers(text.name, missing_ok=True), nan_to_null=True)

    def measure(self, header: str) -> pl.Series:
        return self.numbers(self.fitting(header, _NUMBER, "number"))

    def minutes(self, header: str) -> pl.Series:
        return self.measure(header) / (60 / (seconds_per_unit(header) or 60))

    def check_transitions(self, header: str) -> None:
        text, path = self.table.cells[header], self.table.path
        if self.layout is srm_layouts.SCIEX_BY_NAME and not text.str.contains(_TRANSITION).any():
            cause = "this SCIEX export has no transitions; export it with the column Mass Info"
            raise InputError(path, cause, code="wrong-format")
        if self.layout is srm_layouts.TARGETLYNX and (count := text.str.contains(_ONE_MASS).sum()):
            self.notes.info.append(f"{path.name}: {count} traces have one m/z, read as Q1 and Q3")
            doubled = self.table.cells.with_columns(text.str.replace(_ONE_MASS, "$1>$1"))
            self.table = replace(self.table, cells=doubled)

    def transitions(self) -> tuple[pl.Series, pl.Series]:
        joined = self.header("transition")
        if joined and not (self.header("q1") and self.header("q3")):
            self.check_transitions(joined)
            text = self.fitting(joined, _TRANSITION, "transition")
            q1, q3 = (self.numbers(text.str.extract(_TRANSITION, part)) for part in (1, 2))
            return q1, q3
        return self.measure(self.require("q1")), self.measure(self.require("q3"))

    def samples(self) -> pl.Series:
        """A name that several injections share gets what tells them apart."""
        names = _spaced(self.table.cells[self.require("sample")])
        if (injection := self.header("injection")) is None:
            return names
        name, run = pl.col("name"), pl.col("run").fill_null("")
        shared = pl.when(run.n_unique().over(name) > 1).then(name + " (" + run + ")")
        both = pl.DataFrame({"name": names, "run": self.table.cells[injection]})
        return both.select(shared.otherwise(name)).to_series()

    def isotope_labels(self) -> pl.Series:
        """Skyline's `heavy`, or another word; null for the unlabelled form."""
        header = self.header("isotope_label")
        text = pl.Series(self.table.texts(*filter(None, [header])), dtype=pl.String)
        return text.set(text.str.to_lowercase().is_in(("light", *MISSING)).fill_null(False), None)

    def marked_standards(self) -> pl.Series:
        marked = self.isotope_labels().is_not_null()
        if header := self.header("standard_type"):
            marked |= ~self.table.text(header).fill_null("").str.to_lowercase().is_in(MISSING)
        return marked

    def standards(self, labels: pl.Series) -> pl.Series:
        if header := self.header("is_internal_standard"):
            text = self.table.cells[header].fill_null("").str.to_lowercase()
            for row in (~text.is_in(_TRUE + _FALSE)).arg_true().head(1):
                cause = f'column "{header}" needs true or false, but has "{text[row][:40]}"'
                raise self.table.error(row, cause)
            return text.is_in(_TRUE)
        if header := self.header("standard_name"):
            standards = _spaced(self.table.cells[header])
            if (labels != standards).any():  # without any, MRMkit names each feature as its own
                return labels.is_in(standards.unique().to_list()).fill_null(False)
        return labels.str.contains(_STANDARD_NAME).fill_null(False) | self.marked_standards()

    def plain_columns(self, label_column: str | None) -> dict[str, pl.Series]:
        header = self.header("label")
        if label_column:
            header = self.find(label_column) or self.table.require(label_column)
        labels = pl.Series([None] * self.table.cells.height, dtype=pl.String)
        if header:
            labels = _spaced(self.table.cells[header])
            labels = labels.set(labels.str.to_lowercase().is_in(MISSING).fill_null(False), None)
        if not label_column:  # a labelled form has the name of the unlabelled one
            labels = (labels + " (" + self.isotope_labels() + ")").fill_null(labels)
        q1, q3 = self.transitions()
        rt = self.minutes(self.require("rt_min"))
        columns = {"sample": self.samples(), "label": labels, "q1": q1, "q3": q3, "rt_min": rt}
        for name in MEASURES:
            if found := self.header(name):
                columns[name] = self.minutes(found) if name == "fwhm_min" else self.measure(found)
        return columns | {"is_internal_standard": self.standards(labels)}


def _open(source: Source, notes: Notes) -> tuple[Table, Layout]:
    if not isinstance(source, pl.DataFrame):
        return srm_layouts.read_export(Path(source), notes)
    if (layout := srm_layouts.layout_of(source.columns)) is None:
        raise srm_layouts.unknown_layout(Path("table"))
    cells = source.cast(pl.String).select(pl.all().str.strip_chars().replace("", None))
    return Table(Path("table"), cells, np.arange(source.height) + 2, []), layout


def _read(
    source: Source, notes: Notes, label_column: str | None, numeric: Sequence[str]
) -> tuple[str, pl.DataFrame]:
    table, layout = _open(source, notes)
    reader, known_warnings = _Reader(table, layout, notes), len(notes.warnings)
    columns = reader.plain_columns(label_column)
    for name in numeric:
        if name not in columns and (header := reader.find(name)):
            columns[name] = reader.measure(header)
    rows = srm_layouts.with_readable_headers(table).cells.with_columns(**columns)
    has_one_name = rows["sample"].is_null() | rows["label"].is_null()
    is_summary = has_one_name & rows["sample"].fill_null(rows["label"]).str.contains(_SUMMARY)
    has_peak = ((rows["rt_min"] > 0) & ~is_summary.fill_null(False)).fill_null(False)
    usable = has_peak & ((rows["q1"] > 0) & (rows["q3"] > 0)).fill_null(False)
    for row in (usable & rows["sample"].is_null()).arg_true().head(1):
        raise table.error(row, "this peak has no sample name")
    if not usable.any():
        odd = "".join(f"; {text.split(': ', 1)[1]}" for text in notes.warnings[known_warnings:][:3])
        raise InputError(table.path, f"no row has both a transition and a retention time{odd}")
    peaks = rows.filter(usable)
    kind = "table" if layout is PLAIN_TABLE else "export"
    told = f"{layout.name} {kind}, {peaks.height} peaks in {peaks['sample'].n_unique()} sample(s)"
    for count, lack in (((~has_peak).sum(), "peak"), ((has_peak & ~usable).sum(), "transition")):
        told += f"; left out {count} row(s) without a {lack}" if count else ""
    notes.info.append(f"{table.path.name}: {told}")
    return table.path.name, peaks


def as_sources(given: Sources) -> list[Source]:
    return [given] if isinstance(given, str | Path | pl.DataFrame) else list(given)


def read_srm(
    sources: Sources, label_column: str | None = None, numeric: Sequence[str] = ()
) -> SrmTable:
    """Join tables. `numeric` names further columns to read as numbers, where they exist."""
    listed = as_sources(sources)
    if not listed:
        raise FragrulesError("no table is given")
    notes = Notes()
    read = [_read(source, notes, label_column, numeric) for source in listed]
    names = [name for name, _ in read]
    uses = Counter(sample for _, peaks in read for sample in peaks["sample"].unique())
    frames = [peaks for _, peaks in read]
    if max(uses.values()) > 1:
        notes.warnings.append("the tables share sample names, so each name now ends in its table's")
        tags = names if len(set(names)) == len(names) else range(1, len(names) + 1)
        frames = [
            peaks.with_columns(pl.col("sample") + f" ({tag})")
            for peaks, tag in zip(frames, tags, strict=True)
        ]
    return SrmTable(", ".join(names), pl.concat(frames, how="diagonal_relaxed"), notes)
