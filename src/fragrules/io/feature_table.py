"""Tables of features by samples, as XCMS, mzmine and MS-DIAL export them."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import InputError
from fragrules.io.formats import sample_name
from fragrules.io.peak_table import ID_NAMES, INTENSITY_NAMES, MZ_NAMES, RT_NAMES
from fragrules.io.spectra import parse_peaks, unique_names
from fragrules.io.table import MISSING, Table, column_key, read_table
from fragrules.model.evidence import Notes

LONGEST_MINUTES = 300.0
# XCMS's `rtmin` is a lower bound and no time in minutes, so `rtmed` must be found before it.
_RT = ("rt", "rtmed", *RT_NAMES, "row retention time", "average rt(min)")
_IDS = (*ID_NAMES, "row id", "alignment id", "name", "column 1")
_MZMINE_SAMPLE = re.compile(r"datafile:(.+):(area|height)|(.+) Peak (area|height)", re.IGNORECASE)
_NOT_SAMPLES = frozenset(map(column_key, (
    *MZ_NAMES, *_RT, *_IDS, "X", "fold", "tstat", "pvalue", "anova", "mzmin", "mzmax",
    "npeaks", "peakidx", "ms_level", "isotopes", "adduct", "pcgroup", "metlin", "charge", "ppm",
    "score", "rank", "q_value", "rtmin", "rtmax", "rt_start", "rt_end", "isotope",
)))  # fmt: skip
LAST_OWN_COLUMN = "n_filled"
"""In the features.tsv of a batch, the samples follow this column."""


class OwnSpectra(NamedTuple):
    owner: Ints
    """Each peak's feature, ascending."""
    mz: Floats
    intensity: Floats


@dataclass(frozen=True)
class FeatureTable:
    path: Path
    tool: str
    """XCMS, mzmine, MS-DIAL, fragrules, or `plain`."""
    ids: list[str]
    mz: Floats
    rt: Floats
    """In seconds."""
    areas: pl.DataFrame
    """One column a sample; null where the table has no value."""
    polarity: Ints
    """1 or -1; 0 where the table does not say."""
    rt_start: Floats
    """NaN where the table has no peak bounds."""
    rt_end: Floats
    groups: dict[str, str] = field(default_factory=dict)
    """The group of each sample, if the table says."""
    kinds: dict[str, str] = field(default_factory=dict)
    """`blank` or `qc` for the samples that the table marks so."""
    spectra: OwnSpectra | None = None

    @property
    def intensity(self) -> Floats:
        """Each feature's largest value."""
        return self.areas.select(pl.max_horizontal(pl.all())).to_series().fill_null(0).to_numpy()


def open_table(path: Path) -> Table:
    return read_table(path, (*MZ_NAMES, *_RT, *_IDS, *INTENSITY_NAMES))


def exporting_tool(table: Table) -> str | None:
    """None for a table with one intensity a peak, which is no table of samples."""
    if table.find("alignment id") and table.find("average mz"):
        return "MS-DIAL"
    if any(map(_MZMINE_SAMPLE.fullmatch, table.cells.columns)):
        return "mzmine"
    if table.find(LAST_OWN_COLUMN):
        return "fragrules"
    if table.find(*INTENSITY_NAMES):
        return None
    return "XCMS" if table.find("mzmed") else "plain"


def _after(table: Table, column: str) -> list[str]:
    return table.cells.columns[table.cells.columns.index(column) + 1 :]


def _class_counts(table: Table) -> list[str]:
    """After `npeaks`, XCMS counts each class's samples; these never add up to more peaks."""
    counts: list[str] = []
    if npeaks := table.find("npeaks"):
        left = table.numbers(npeaks)
        for column in _after(table, npeaks):
            values = table.cells[column].cast(pl.Float64, strict=False).to_numpy()
            left = left - values
            if not np.all((values % 1 == 0) & (left >= 0)):
                break
            counts.append(column)
    return counts


def _numeric_columns(table: Table) -> list[str]:
    def holds_numbers(column: str) -> bool:
        cells = table.cells[column].drop_nulls()
        cells = cells.filter(~cells.str.to_lowercase().is_in(MISSING))
        # One mistyped cell must be reported, and must not hide a whole sample.
        return 2 * cells.str.contains(r"^[-+]?[\d.,\s']*\d([eE][-+]?\d+)?$").sum() >= len(cells)

    counts = _class_counts(table)
    named = (c for c in table.cells.columns if column_key(c) not in _NOT_SAMPLES)
    return [column for column in named if column not in counts and holds_numbers(column)]


def _mzmine_columns(table: Table) -> dict[str, str]:
    """Areas, or heights if there are none."""
    found = [m for column in table.cells.columns if (m := _MZMINE_SAMPLE.fullmatch(column))]
    areas = [match for match in found if (match[2] or match[4]).lower() == "area"]
    return {match[0]: match[1] or match[3] for match in areas or found}


def _msdial_rows(table: Table, title: str, columns: list[str]) -> dict[str, str]:
    """What a row above the header says of each sample."""
    for row in table.preamble:
        if column_key(title) in (keys := [*map(column_key, row)]):
            cells = row[keys.index(column_key(title)) + 1 :]
            return {column: cell for column, cell in zip(columns, cells, strict=False) if cell}
    return {}


def _msdial_columns(table: Table) -> list[str]:
    columns = _after(table, table.require("MS/MS spectrum"))
    batches = _msdial_rows(table, "Batch ID", columns)
    return [c for c in batches or columns if batches.get(c) not in ("Average", "Stdev")]


def _sample_columns(table: Table, tool: str) -> dict[str, str]:
    """Each sample's column and name."""
    if tool == "mzmine":
        written = _mzmine_columns(table)
    elif tool == "MS-DIAL":
        written = {column: column for column in _msdial_columns(table)}
    elif tool == "fragrules":
        written = {column: column for column in _after(table, table.require(LAST_OWN_COLUMN))}
    else:
        written = {column: column for column in _numeric_columns(table)}
    if not written:
        raise InputError(table.path, 'no column is named "intensity", and none holds a sample')
    names: dict[str, str] = {}
    for column, text in written.items():
        text = text.split("\0")[0]
        name = sample_name(Path(text)) if re.search(r"\.mzX?ML(\.gz)?$", text, re.I) else text
        if name in names:
            raise InputError(table.path, f'two samples are named "{name}"; rename one')
        names[name] = column
    return {column: name for name, column in names.items()}


def _with_msdial_details(features: FeatureTable, table: Table) -> FeatureTable:
    columns = features.areas.columns
    types = _msdial_rows(table, "File type", columns)
    peaks = (
        pl.DataFrame({"line": table.lines, "text": table.cells[table.require("MS/MS spectrum")]})
        .with_row_index("owner")
        .filter(~pl.col("text").str.to_lowercase().is_in(MISSING))
        .with_columns(pl.col("text").str.extract_all(r"\S+"))
        .explode("text")
        .with_columns(pl.col("text").str.replace(":", " "))
    )
    signs = features.polarity
    if adduct := table.find("adduct type"):
        last = table.cells[adduct].str.slice(-1)
        signs = last.replace_strict({"+": 1, "-": -1}, default=0).to_numpy().astype(np.int8)
    return replace(
        features,
        polarity=signs,
        groups=_msdial_rows(table, "Class", columns),
        kinds={name: kind.lower() for name, kind in types.items() if kind in ("Blank", "QC")},
        spectra=OwnSpectra(peaks["owner"].to_numpy(), *parse_peaks(peaks, table.path))
        if peaks.height
        else None,
    )


def _not_negative(table: Table, column: str, values: Floats) -> Floats:
    if np.any(values < 0):
        row = int(np.argmax(values < 0))
        raise table.error(row, f'"{column}" cannot be {table.cells[column][row]}')
    return values


def _total_rows(table: Table) -> pl.Series:
    return table.cells.to_series().str.to_lowercase().is_in(["total", "sum"]).fill_null(False)


def as_feature_table(table: Table, rt_unit: str | None, notes: Notes) -> FeatureTable:
    tool = exporting_tool(table)
    mz_column, rt_column = table.require(*MZ_NAMES), table.require(*_RT)
    unit = rt_unit or {"mzmine": "minutes", "fragrules": "seconds"}.get(tool or "")
    rt = _not_negative(table, rt_column, table.seconds(rt_column, unit, notes))
    if tool == "mzmine" and not rt_unit and rt.max() > 60 * LONGEST_MINUTES:
        cause = f'mzmine writes minutes, but "{rt_column}" ends at {rt.max() / 60:g}'
        raise InputError(table.path, f"{cause}; give --rt-unit", code="ambiguous-unit")
    samples = (
        _sample_columns(table, tool)
        if tool
        else {table.require(*INTENSITY_NAMES): sample_name(table.path)}
    )
    areas = pl.DataFrame(
        pl.Series(name, _not_negative(table, c, table.numbers(c, True)), nan_to_null=True)
        for c, name in samples.items()
    )
    start, end = (
        table.seconds(column, unit, notes, True)
        if tool == "mzmine" and (column := table.find(name))
        else np.full(len(rt), np.nan)
        for name in ("rt_range:min", "rt_range:max")
    )
    if (totals := _total_rows(table)).any():
        raise table.error(int(totals.arg_max() or 0), "this row of totals is no feature; remove it")
    named = table.find(*_IDS)
    given = table.cells[named].to_list() if named else [None] * len(rt)
    ids = unique_names([text or str(row) for row, text in enumerate(given, 1)])
    signs = np.zeros(len(rt), np.int8)
    if stated := table.find("polarity"):
        words = table.cells[stated].str.to_lowercase()
        signs[:] = words.replace_strict({"positive": 1, "negative": -1}, default=0).to_numpy()
    mz = _not_negative(table, mz_column, table.numbers(mz_column))
    features = FeatureTable(table.path, tool or "plain", ids, mz, rt, areas, signs, start, end)
    return _with_msdial_details(features, table) if tool == "MS-DIAL" else features


def read_feature_table(path: Path, rt_unit: str | None, notes: Notes) -> FeatureTable:
    """A plain peak table is read as a table of one sample."""
    return as_feature_table(open_table(path), rt_unit, notes)
