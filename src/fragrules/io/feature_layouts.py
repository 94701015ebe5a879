"""Recognises the programs that export feature tables, and says which columns are samples."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.errors import InputError
from fragrules.io.headers import column_key, heading, listed, written
from fragrules.io.peak_table import INTENSITY_NAMES, MZ_NAMES, describes_features
from fragrules.io.srm_layouts import layout_of as srm_layout_of
from fragrules.io.table import REMARKS, Table
from fragrules.model.notes import Notes

LAST_OWN_COLUMN = "n_filled"
"""In the features.tsv of a batch, the samples follow this column."""
SPECTRUM_NAMES = ("MS/MS spectrum", "MS2 spectrum")
ADDUCT_NAMES = (
    "adduct type", "adduct ion name", "adduct", "adducts", "reference ion", "ion", "ions",
    "best ion", "ion_identities:ion_identities",
)  # fmt: skip
CHARGE_NAMES = ("charge", "row charge", "z")
POLARITY_NAMES = ("polarity", "ion mode")
CCS_NAMES = ("ccs", "average ccs", "row ccs", "CCS (angstrom^2)", "collision cross section")
MOBILITY_NAMES = (
    "mobility", "ion mobility", "average mobility", "row ion mobility", "drift time",
    "average drift time", "1/K0", "Mob. 1/K0",
)  # fmt: skip

_MZMINE_SAMPLE = re.compile(r"datafile:(.+):(area|height)|(.+) Peak (area|height)", re.IGNORECASE)
_DISCOVERER_SAMPLE = re.compile(r"Area:? (?!\(Max)(.+?)(?:\.raw)? \(?(F\d+)\)?", re.IGNORECASE)
_MSDIAL_LAST = (
    *SPECTRUM_NAMES, "MS1 isotopic spectrum", "Spectrum reference file name", "S/N average",
)  # fmt: skip
_MSDIAL_ROWS = {
    "class": "groups", "category": "groups", "filetype": "types", "injectionorder": "orders",
    "batchid": "batches", "unit": "units",
}  # fmt: skip


@dataclass(frozen=True)
class Samples:
    """All by column."""

    names: dict[str, str]
    groups: dict[str, str] = field(default_factory=dict)
    types: dict[str, str] = field(default_factory=dict)
    batches: dict[str, str] = field(default_factory=dict)
    orders: dict[str, str] = field(default_factory=dict)


def _after(table: Table, column: str) -> list[str]:
    return table.cells.columns[table.cells.columns.index(column) + 1 :]


def _as_written(columns: list[str]) -> dict[str, str]:
    return {column: written(column) for column in columns}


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


def _of_numbers(table: Table, columns: list[str]) -> list[str]:
    """Those that hold numbers, and whose names are not known to mean something else."""
    remarks = set(map(column_key, REMARKS))
    return [
        column
        for column in columns
        if column not in table.used and not describes_features(column)
        if heading(column).key not in remarks and table.holds_numbers(column)
    ]


def _numeric_samples(table: Table, notes: Notes) -> Samples:
    if counts := _class_counts(table):
        notes.info.append(f"these columns count the peaks of a class: {listed(counts, 30)}")
        table.used.update(counts)
    return Samples(_as_written(_of_numbers(table, table.cells.columns)))


def _one_sample(table: Table, notes: Notes) -> Samples:
    column = table.require(*INTENSITY_NAMES)
    notes.info.append(f"the intensities are in the column: {column}")
    return Samples({column: ""})


def _own_samples(table: Table, _: Notes) -> Samples:
    return Samples(_as_written(_after(table, table.require(LAST_OWN_COLUMN))))


def _mzmine_samples(table: Table, notes: Notes) -> Samples:
    """Areas, or heights if there are none."""
    found = {c: m for c in table.cells.columns if (m := _MZMINE_SAMPLE.fullmatch(written(c)))}
    names = {column: match[1] or match[3] for column, match in found.items()}
    areas = {c: names[c] for c, match in found.items() if (match[2] or match[4]).lower() == "area"}
    if areas and (lacking := sorted(set(names.values()) - set(areas.values()))):
        notes.warnings.append(f"left out the samples with heights but no areas: {listed(lacking)}")
    return Samples(areas or names)


def _discoverer_samples(table: Table, _: Notes) -> Samples:
    found = {c: m for c in table.cells.columns if (m := _DISCOVERER_SAMPLE.fullmatch(written(c)))}
    files = [match[1] for match in found.values()]
    return Samples(
        {c: m[1] if files.count(m[1]) == 1 else f"{m[1]} ({m[2]})" for c, m in found.items()}
    )


def _msdial_rows(table: Table, columns: list[str]) -> dict[str, dict[str, str]]:
    """What the rows above the header say of each column. Their titles may have been deleted."""
    start = table.places[columns[0]]
    titles = [next(filter(None, reversed(row[:start])), "") for row in table.preamble]
    cells = [{c: text for c in columns if (text := table.above(row, c))} for row in table.preamble]
    for index, row in enumerate(cells):
        is_types = {"NA"} < {"NA", *row.values()} <= {"Sample", "Blank", "QC", "Standard", "NA"}
        if is_types and index and not any(titles[index - 1 :]):
            usual = ["Class", "File type", "Injection order", "Batch ID"]
            titles[index - 1 :] = usual[: len(titles) - index + 1]
            break
    return {
        _MSDIAL_ROWS[key]: row
        for key, row in zip(map(column_key, titles), cells, strict=False)
        if key in _MSDIAL_ROWS
    }


def _without_summaries(table: Table, columns: list[str]) -> list[str]:
    """Each class's average and deviation follow the samples, both under the class's name."""
    marked = [
        c for c in columns if any(table.above(r, c) in ("Average", "Stdev") for r in table.preamble)
    ]
    if marked:
        table.used.update(marked)
        return [column for column in columns if column not in marked]
    names = [*map(written, columns)]
    for count in range((len(names) - 1) // 2, 0, -1):
        if names[-2 * count : -count] == names[-count:]:
            return columns[: -2 * count]
    return columns


def _msdial_samples(table: Table, notes: Notes) -> Samples:
    ends = [column for name in _MSDIAL_LAST if (column := table.find(name))]
    if ends:
        following = _after(table, max(ends, key=table.cells.columns.index))
        if table.find("average mz") in following:
            cause = "the columns were reordered, so its samples are unknown; export it again"
            raise InputError(table.path, cause, code="wrong-format")
        columns = [column for column in following if table.holds_numbers(column)]
        table.used.update(set(table.cells.columns) - set(following))
    else:
        columns = _of_numbers(table, table.cells.columns)
    if not (columns := _without_summaries(table, columns)):
        return Samples({})
    rows = _msdial_rows(table, columns)
    if rows.get("types"):
        # MS-DIAL describes each sample above its column; a column without that was added later.
        columns = [c for c in columns if any(c in row for row in rows.values())]
    if units := rows.pop("units", {}):
        kinds = list(dict.fromkeys(units.values()))
        raw = next((unit for unit in kinds if unit.lower() in ("height", "area")), kinds[0])
        if others := [unit for unit in kinds if unit != raw]:
            notes.info.append(f"read the block of {raw}, and not that of {listed(others)}")
        table.used.update(column for column in columns if units.get(column, raw) != raw)
        columns = [column for column in columns if units.get(column, raw) == raw]
    half = len(columns) // 2
    if half > 1 and [*map(written, columns[:half])] == [*map(written, columns[half:])]:
        notes.warnings.append("each sample has two columns; the first block is read")
        columns = columns[:half]
    return Samples(_as_written(columns), **rows)


def _progenesis_samples(table: Table, notes: Notes) -> Samples:
    """A block's title, and each group's, stands over its first column only."""
    titles = ("rawabundance", "normalisedabundance", "normalizedabundance")
    at = (i for i, row in enumerate(table.preamble) if set(titles) & set(map(column_key, row)))
    if (index := next(at, None)) is None:
        cause = 'this Progenesis table lacks the row with "Raw abundance"; export it again, whole'
        raise InputError(table.path, cause, code="wrong-format")
    blocks: dict[str, dict[str, str]] = {}
    block, group = None, ""
    for column in table.cells.columns:
        if title := column_key(table.above(table.preamble[index], column)):
            block = blocks.setdefault(title, {})
        group = "".join(table.above(row, column) for row in table.preamble[index + 1 :]) or group
        if column_key(column).startswith("accepted") or not table.holds_numbers(column):
            block = None
        if block is not None:
            block[column] = group
    read, *others = (title for title in titles if title in blocks)
    chosen = blocks[read]
    abreast = [*zip(*(map(written, blocks[title]) for title in (read, *others)), strict=False)]
    if not abreast or any(len(set(names)) > 1 for names in abreast):  # each block has all samples
        cause = "the titles of this Progenesis table's blocks have moved; export it again, whole"
        raise InputError(table.path, cause, code="wrong-format")
    for other in others:  # tags follow the last block, and may be empty
        table.used.update(blocks[other])
        chosen = dict(list(chosen.items())[: len(blocks[other])])
    notes.info.append(f"read the {read.removesuffix('abundance')} abundances")
    return Samples(_as_written([*chosen]), {c: group for c, group in chosen.items() if group})


class Layout(NamedTuple):
    tool: str
    samples: Callable[[Table, Notes], Samples]
    rt_unit: str | None = None
    """Where the header does not say."""
    irrelevant: str = "(?!)"
    """A pattern for the headers that are known to change nothing."""
    has_isotope_peaks: bool = True
    """Without marks, so that they have to be found."""


MSDIAL = Layout("MS-DIAL", _msdial_samples, "minutes", has_isotope_peaks=False)
MSDIAL_PEAKS = Layout("MS-DIAL", _one_sample, "minutes", ".*", has_isotope_peaks=False)
MZMINE = Layout(
    "mzmine", _mzmine_samples, "minutes",
    r".*:.*|.* Peak .*|row .*|area|height|fragment_scans|ion_mobility_unit|All identity elements",
)  # fmt: skip
OWN = Layout("fragrules", _own_samples, "seconds", ".*")
XCMS = Layout("XCMS", _numeric_samples)
METABOSCAPE = Layout("MetaboScape", _numeric_samples, "seconds", has_isotope_peaks=False)
PROGENESIS = Layout("Progenesis", _progenesis_samples, "minutes", has_isotope_peaks=False)
DISCOVERER = Layout(
    "Compound Discoverer", _discoverer_samples, "minutes",
    r".*:.*|#.*|.*\[%\]|mzCloud.*|mzVault.*|Checked|Tags|Area \(Max.*", has_isotope_peaks=False,
)  # fmt: skip
DISCOVERER_PEAKS = DISCOVERER._replace(samples=_one_sample)
"""A row for each peak in each run."""
PLAIN = Layout("plain", _numeric_samples)
ONE_SAMPLE = Layout("plain", _one_sample)

_PER_COMPOUND = 'export the Compounds table with its "m/z" and "Area" columns, and no sub-tables'


def _unusable(table: Table) -> str | None:
    """The name of a known layout that cannot be annotated, and what to do."""
    if table.has("alignment id", "peak id") and table.has("quant mass", "EI spectrum"):
        return "MS-DIAL's GC-MS export; fragrules reads LC-MS with a precursor m/z"
    if table.has("alignment id") and not table.has("average rt(min)", "average rt"):
        return (
            "an MS-DIAL alignment without retention times; export its spectra as MSP or MGF, and "
            "annotate those"
        )
    if table.has("Calc. MW", "Molecular Weight") and table.has("RT [min]"):
        if not table.has("m/z"):
            return f"a Compound Discoverer table with neutral masses only; {_PER_COMPOUND}"
        if any("RT [min]" in cells.head(200).to_list() for cells in table.cells):
            return f"a Compound Discoverer export of several levels; {_PER_COMPOUND}"
    if table.has("LipidIon", "LipidMolec", "LipidID") and table.has("CalcMz", "Calc Mass"):
        return "a LipidSearch result, which has no spectra; convert its runs to mzML and give those"
    if table.has("Common Name") and table.has("Observed m/z"):
        return "a LIQUID result, which has no spectra; convert its run to mzML and give that"
    has_transitions = table.has("product mz", "product ion", "transition", "mass info")
    has_transitions |= table.has("q3") and not table.has(*MZ_NAMES)
    if has_transitions and (srm := srm_layout_of(table.cells.columns)):
        return f"a table of SRM peaks ({srm.name}); give it to `fragrules targeted`"
    return None


def layout_of(table: Table) -> Layout | None:
    """None for bare peaks: a table with one intensity a row, and nothing else to know."""
    if known := _unusable(table):
        raise InputError(table.path, f"this is {known}", code="wrong-format")
    headers = [*map(written, table.cells.columns)]
    if table.has("alignment id") and table.has("average mz"):
        return MSDIAL
    if table.has("peak id") and table.has("model masses", "MS1 isotopes", "RT left(min)"):
        return MSDIAL_PEAKS
    if table.has(LAST_OWN_COLUMN):
        return OWN
    if any(map(_MZMINE_SAMPLE.fullmatch, headers)):
        return MZMINE
    if table.has("compound") and table.has("Chromatographic peak width", "Neutral mass (Da)"):
        return PROGENESIS
    if (table.has("feature_id") and table.has("pepmass")) or table.has("m/z meas."):
        return METABOSCAPE
    if any(map(_DISCOVERER_SAMPLE.fullmatch, headers)):
        return DISCOVERER
    if table.has("Study File ID"):
        return DISCOVERER_PEAKS
    if not table.has(*INTENSITY_NAMES):
        return XCMS if table.has("mzmed", "npeaks", "pcgroup") else PLAIN
    details = (*SPECTRUM_NAMES, *CHARGE_NAMES, *POLARITY_NAMES, *CCS_NAMES, *MOBILITY_NAMES)
    return ONE_SAMPLE if table.has(*details) else None
