"""The runs of a study: from a sample sheet, a folder or a list of files."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from fragrules.base.errors import InputError, suggest
from fragrules.io.formats import VENDOR_ENDINGS, bare_name, detect_format, ending, sample_name
from fragrules.io.headers import column_key, heading, listed
from fragrules.io.peak_table import MZ_NAMES, RT_NAMES
from fragrules.io.sample_kinds import count_kinds, group_of, kind_in_sheet
from fragrules.io.sample_kinds import kind_of as kind_of
from fragrules.io.table import Table, read_table
from fragrules.model.notes import Notes

FILE_NAMES = (
    "file", "file name", "path", "file path", "data file", "raw file", "raw data filename",
    "raw spectral data file", "ms file",
)  # fmt: skip
LABEL_NAMES = ("sample", "sample name", "name", "sample id")
MODE_NAMES = ("mode", "acquisition mode", "acquisition", "acquisition type")
GROUP_NAMES = (
    "group", "groups", "class", "condition", "sample group", "group name", "class id",
    "sample class", "treatment",
)  # fmt: skip
KIND_NAMES = ("sample type", "type", "kind", "qc type", "file type")
BATCH_NAMES = ("batch", "batch id", "batch number", "batch no", "analytical batch", "batch order")
ORDER_NAMES = ("order", "injection order", "run order", "analytical order", "acquisition order")
AMOUNT_NAMES = ("amount", "sample amount", "weight", "sample weight", "volume", "sample volume")
UNIT_NAMES = ("unit", "units", "amount unit", "sample amount unit")

_EXPECTED = (
    *FILE_NAMES, *LABEL_NAMES, *MODE_NAMES, *GROUP_NAMES, *KIND_NAMES, *BATCH_NAMES, *ORDER_NAMES,
    *AMOUNT_NAMES,
)  # fmt: skip
_RUN_ENDINGS = (".mzml", ".mzxml")
_UNCONVERTED = (*VENDOR_ENDINGS, ".abf")
_MODES = {
    "auto": "auto", "ms": "ms1", "ms1": "ms1", "fullscan": "ms1", "dda": "dda", "dia": "dia",
    "aif": "dia", "allion": "dia", "mse": "dia", "swath": "dia", "infusion": "infusion",
    "directinfusion": "infusion", "shotgun": "infusion",
}  # fmt: skip


class Sample(NamedTuple):
    name: str
    path: Path
    mode: str | None = None
    """None leaves it to the settings."""
    group: str | None = None
    kind: str = "sample"
    """sample, blank, qc or standard."""
    type: str | None = None
    """The sheet's own word for the kind, such as `BQC`."""
    batch: str | None = None
    order: float | None = None
    """Of injection."""
    amount: float | None = None
    """How much was extracted, in `unit`."""
    unit: str | None = None
    specimen: str | None = None
    """The name beside a `file` column, which the positive and the negative run may share."""


def _runs_in(folder: Path) -> list[Path]:
    def natural(path: Path) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name.casefold()), path.name

    try:
        found = [path for path in folder.iterdir() if ending(path) in _RUN_ENDINGS]
    except OSError:
        return []
    return sorted((path for path in found if not path.name.startswith(".")), key=natural)


def _named(samples: list[Sample]) -> list[Sample]:
    """Files of one name in different folders are told apart by those folders."""
    counts = Counter(sample.name for sample in samples)
    named = [
        s._replace(name=f"{s.path.parent.name}/{s.name}") if counts[s.name] > 1 else s
        for s in samples
    ]
    seen: dict[str, Path] = {}
    for sample in named:
        if other := seen.get(sample.name):
            cause = f'it and {other} would both be the sample "{sample.name}"; keep or rename one'
            raise InputError(sample.path, cause)
        seen[sample.name] = sample.path
    return named


def _sample(path: Path) -> Sample:
    name = sample_name(path)
    return Sample(name, Path(os.path.abspath(path)), kind=kind_of(name))


def _spelled(name: str) -> str:
    """macOS and Windows store an accent in different forms, and pasted text has unusual spaces."""
    return " ".join(normalize("NFC", name).split())


def _runs_named(name: str, runs: list[Path]) -> list[Path]:
    # An instrument's sequence names the raw file, where the converted one is meant.
    wanted = _spelled(name)
    converted = bare_name(wanted) if ending(Path(name)) in _UNCONVERTED else wanted
    return [
        run
        for run in runs
        if {wanted, converted}
        & {*map(_spelled, (run.name, run.name.removesuffix(".gz"), sample_name(run)))}
    ]


def _find_run(table: Table, row: int, text: str, given: list[Path]) -> Path:
    """Where the sheet says, or else among the runs that were given beside the sheet."""
    path = table.path.parent / text.replace("\\", "/")
    if os.path.isfile(path) and ending(path) not in _UNCONVERTED:
        return path
    nearby = _runs_in(path.parent)
    found = _runs_named(path.name, nearby) or _runs_named(path.name, given)
    if len(found) > 1:
        fitting = listed([f"{run.parent.name}/{run.name}" for run in found])
        raise table.error(row, f'"{text}" fits several runs: {fitting}; write which')
    if len(found) == 1:
        return found[0]
    if os.path.isdir(path):
        raise table.error(row, f'"{text}" is a folder; convert it to mzML and name that file')
    if os.path.isfile(path):
        return path
    hint = "; if the runs are in another folder, give it beside the sheet"
    if nearby or given:
        hint = f"; {suggest(path.name, (run.name for run in nearby + given))}"
    raise table.error(row, f'there is no file "{text}" (paths start at the sheet\'s folder){hint}')


def _amounts(table: Table) -> list[tuple[float | None, str | None]]:
    """The unit stands in the header, in a column of its own, or after each number."""
    column = table.find(*AMOUNT_NAMES)
    if column is None:
        return [(None, None)] * len(table.lines)
    values, after = table.with_units(column)
    amounts: list[tuple[float | None, str | None]] = []
    for row, stated in enumerate(zip(after, table.texts(*UNIT_NAMES), strict=True)):
        units = set(filter(None, (*stated, table.unit(column))))
        if values[row] < 0:
            raise table.error(row, "an amount cannot be below zero")
        if values[row] > 0 and len(units) > 1:
            raise table.error(row, f"the amount has two units: {' and '.join(sorted(units))}")
        # Blanks are often given an amount of zero, by which nothing can be divided.
        known = values[row] > 0
        amounts.append((float(values[row]), next(iter(units), None)) if known else (None, None))
    return amounts


def _naming_columns(table: Table) -> tuple[Sequence[str], Sequence[str]]:
    """The names of the column of files, and of that of the samples' own names."""
    if table.has("file path") and table.has("file name"):
        # In MS-DIAL's list the path is the run's, and its "file name" is any text.
        paths = table.texts("file path")
        if all(path and bare_name(path) != path for path in paths):
            return ("file path",), (*LABEL_NAMES, "file name")
    return (FILE_NAMES, LABEL_NAMES) if table.has(*FILE_NAMES) else (LABEL_NAMES, ())


def samples_in(table: Table, runs: list[Path] | None = None) -> list[Sample]:
    """A sample for each row of a table that has a sheet's columns, among any others.

    With a list of `runs`, each row's run must exist, where the row says or in that list.
    """
    file_names, label_names = _naming_columns(table)
    has_files, needs_runs = bool(label_names), runs is not None
    files, labels = table.text(table.require(*file_names)).to_list(), table.texts(*label_names)
    modes, groups, types, batches = (
        table.texts(*names) for names in (MODE_NAMES, GROUP_NAMES, KIND_NAMES, BATCH_NAMES)
    )
    groups = [group and _spelled(group) for group in groups]
    orders = table.numbers(column, True) if (column := table.find(*ORDER_NAMES)) else None
    samples: dict[Path, Sample] = {}
    for row, (amount, unit) in enumerate(_amounts(table)):
        file, mode = files[row] if needs_runs else files[row] or labels[row], modes[row]
        if mode and column_key(mode) not in _MODES:
            raise table.error(
                row, f'"{mode}" is no acquisition mode; write MS, DDA, DIA or infusion'
            )
        if not file:
            raise table.error(row, f"this row names no {'file' if needs_runs else 'sample'}")
        if runs is not None:
            sample = _sample(_find_run(table, row, file, runs))
        else:
            sample = Sample(bare_name(file) if has_files else file, Path(file))
        if sample.path in samples:
            raise table.error(row, f'"{file}" is listed twice')
        name = labels[row] or sample.name
        kind = kind_in_sheet(types[row], groups[row], name, sample.name)
        samples[sample.path] = Sample(
            name, sample.path, _MODES[column_key(mode)] if mode else None,
            group_of(groups[row] or types[row], kind), kind, types[row], batches[row],
            None if orders is None or np.isnan(orders[row]) else float(orders[row]), amount, unit,
            labels[row],
        )  # fmt: skip
    shared = Counter((s.path.parent, s.name) for s in samples.values())
    return [
        s._replace(name=bare_name(s.path.name)) if shared[s.path.parent, s.name] > 1 else s
        for s in samples.values()
    ]


def _read_sheet(path: Path, notes: Notes, runs: list[Path] | None = None) -> list[Sample]:
    table = read_table(path, (*_EXPECTED, *MZ_NAMES, *RT_NAMES, "alignment id", "average rt(min)"))
    if table.has(*MZ_NAMES, "pepmass"):
        cause = "this is a feature table, and no sample sheet; give it to fragrules.annotate"
        raise InputError(path, cause, code="wrong-format")
    samples = samples_in(table, runs)
    table.account(notes, warn=False)
    amount = table.find(*AMOUNT_NAMES)
    if amount and heading(amount).key in ("weight", "volume"):
        notes.warnings.append(
            f'{path.name}: "{amount}" is taken as the amount that was extracted; rename the column '
            'if it is an animal\'s weight or an injected volume, or to "amount" if it is right'
        )
    groups = sorted({sample.group for sample in samples if sample.group})
    folded = [normalize("NFKC", group).casefold().rstrip(".") for group in groups]
    if twins := [group for group, key in zip(groups, folded, strict=True) if folded.count(key) > 1]:
        notes.warnings.append(f"{path.name}: these are different groups: {listed(twins)}")
    if alike := [s.name for s in samples if s.kind == "sample" != kind_of(s.name)]:
        notes.warnings.append(
            f"{path.name}: named like blanks or QCs, but listed as study samples: {listed(alike)}"
        )
    return samples


def read_design(path: Path, names: Sequence[str], notes: Notes) -> list[Sample]:
    """What a sheet says of the samples of a table, in their order. No run needs to exist.

    A row belongs to the sample that has its name or its file's name. A sample without a row is
    judged by its name.
    """
    rows = _read_sheet(path, notes)
    spellings: dict[str, list[Sample]] = {}
    for spell in (lambda s: s.name, lambda s: str(s.path), lambda s: bare_name(str(s.path))):
        taken = set(spellings)
        for row in rows:
            if (key := _spelled(spell(row))) not in taken:
                spellings.setdefault(key, []).append(row)
    samples, found = [], {}
    for name in names:
        key = _spelled(name)
        own = spellings.get(key) or spellings.get(bare_name(key), [])
        if len(own) > 1:
            raise InputError(path, f'{len(own)} rows are of the sample "{name}"; keep one')
        if own:
            found[name] = own[0]
        samples.append(
            own[0]._replace(name=name) if own else Sample(name, Path(), kind=kind_of(name))
        )
    if not found:
        raise InputError(path, f"no row names one of the samples {listed([*names])}")
    if lacking := [name for name in names if name not in found]:
        notes.warnings.append(f"{path.name}: no row is of the samples {listed(lacking)}")
    if spare := [row.name for row in rows if row not in found.values()]:
        notes.warnings.append(f"{path.name}: the data have no samples {listed(spare)}")
    notes.info.append(count_kinds({sample.name: sample.kind for sample in samples}))
    return samples


def read_samples(given: Sequence[Path], notes: Notes | None = None) -> list[Sample]:
    """`given` holds runs and folders of runs, or one sheet, or a sheet and the runs it names."""
    notes = notes or Notes()
    samples: list[Sample] = []
    sheet = None
    for path in given:
        if path.is_dir() and (runs := _runs_in(path)):
            samples += map(_sample, runs)
        elif path.is_dir():
            raise InputError(path, "this folder holds no mzML or mzXML file")
        elif (ending(path) in _RUN_ENDINGS and path.is_file()) or detect_format(path) in (
            "mzml",
            "mzxml",
        ):
            samples.append(_sample(path))
        elif detect_format(path) == "table" and sheet is None:
            sheet = path
        else:
            raise InputError(path, "give mzML and mzXML files or their folder, and one sheet")
    if sheet:
        runs = list(dict.fromkeys(sample.path for sample in samples))
        samples = _read_sheet(sheet, notes, runs)
        used = {sample.path for sample in samples}
        if left := [run.name for run in runs if run not in used]:
            notes.warnings.append(f"{sheet.name}: runs without a row are left out: {listed(left)}")
    samples = _named(samples)
    notes.info.append(count_kinds({sample.name: sample.kind for sample in samples}))
    return samples
