"""The runs of a study: from a sample sheet, a folder or a list of files."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from fragrules.base.errors import InputError, suggest
from fragrules.io.formats import detect_format, ending, sample_name
from fragrules.io.table import Table, column_key, read_table

FILE_NAMES = ("file", "file name", "path")
PATH_NAMES = ("sample", *FILE_NAMES)
MODE_NAMES = ("mode", "acquisition mode", "acquisition")
GROUP_NAMES = ("group", "groups", "class", "condition")
KIND_NAMES = ("sample type", "type", "kind")

_RUN_ENDINGS = (".mzml", ".mzxml")
_MODES = {
    "auto": "auto", "ms": "ms1", "ms1": "ms1", "fullscan": "ms1", "dda": "dda", "dia": "dia",
    "aif": "dia", "allion": "dia", "mse": "dia", "swath": "dia",
}  # fmt: skip


class Sample(NamedTuple):
    name: str
    path: Path
    mode: str | None = None
    """None leaves it to the settings."""
    group: str | None = None
    kind: str = "sample"
    """sample, blank or qc."""


def kind_of(label: str | None) -> str:
    """What a group's or type's name says: `Solvent blank`, `QC_2`, `pooled QC` and `pool` do."""
    words = set(re.findall(r"[a-z]+", (label or "").lower()))
    if words & {"blank", "blanks"}:
        return "blank"
    return "qc" if words & {"qc", "qcs", "qcpool"} or words in ({"pool"}, {"pooled"}) else "sample"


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
    return Sample(sample_name(path), Path(os.path.abspath(path)))


def _find_run(table: Table, row: int, text: str | None) -> Path:
    if not text:
        raise table.error(row, "this row names no file")
    path = table.path.parent / text.replace("\\", "/")
    if os.path.isfile(path):
        return path
    if os.path.isdir(path):
        raise table.error(row, f'"{text}" is a folder; convert it to mzML and name that file')
    nearby = _runs_in(path.parent)
    # macOS and Windows store an accented letter in different forms.
    wanted = normalize("NFC", path.name)
    found = [
        run
        for run in nearby
        for name in {run.name, run.name.removesuffix(".gz"), sample_name(run)}
        if normalize("NFC", name) == wanted
    ]
    if len(found) == 1:
        return found[0]
    hint = f"; {suggest(path.name, (run.name for run in nearby))}" if nearby else ""
    raise table.error(row, f'there is no file "{text}" (paths start at the sheet\'s folder){hint}')


def _read_sheet(path: Path) -> list[Sample]:
    table = read_table(path, PATH_NAMES + MODE_NAMES + GROUP_NAMES + KIND_NAMES)
    file_names = FILE_NAMES if table.find(*FILE_NAMES) else PATH_NAMES
    table.require(*file_names)
    label_names = ("sample",) if file_names == FILE_NAMES else ()
    labels, files, modes, groups, kinds = (
        table.cells[column].to_list()
        if (column := table.find(*names))
        else [None] * len(table.lines)
        for names in (label_names, file_names, MODE_NAMES, GROUP_NAMES, KIND_NAMES)
    )
    samples: dict[Path, Sample] = {}
    for row, (file, mode, group, kind) in enumerate(zip(files, modes, groups, kinds, strict=True)):
        if mode and column_key(mode) not in _MODES:
            raise table.error(row, f'"{mode}" is no acquisition mode; write MS, DDA or DIA')
        sample = _sample(_find_run(table, row, file))
        if sample.path in samples:
            raise table.error(row, f'"{file}" is listed twice')
        samples[sample.path] = sample._replace(
            name=labels[row] or sample.name,
            mode=_MODES[column_key(mode)] if mode else None,
            group=group or kind,
            kind=kind_of(kind or group),
        )
    return list(samples.values())


def read_samples(given: Sequence[Path]) -> list[Sample]:
    """`given` is one sheet, or runs and folders of runs."""
    samples: list[Sample] = []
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
        elif detect_format(path) == "table" and len(given) == 1:
            samples = _read_sheet(path)
        else:
            raise InputError(path, "give one sample sheet, or mzML and mzXML files or their folder")
    return _named(samples)
