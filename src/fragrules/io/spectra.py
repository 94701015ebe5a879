"""What the readers of MGF, MSP and .ms2 share: bare spectra, and the parsing of peak lines."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import InputError
from fragrules.model.evidence import Evidence, Notes, make_features, make_fragments, with_base_peaks

_TIME = re.compile(r"([-+]?[\d.,]+(?:e[-+]?\d+)?)\s*(m|s)?", re.IGNORECASE)
_TIME_KEYS = {"rtinseconds": "seconds", "rtinminutes": "minutes", "retentiontime": "", "rt": ""}


@dataclass(slots=True)
class Header:
    name: str
    precursor: float | None = None
    rt: float | None = None
    """In seconds."""
    intensity: float | None = None
    polarity: int = 0
    charge: int = 0
    line: int = 0
    fields: dict[str, str] = field(default_factory=dict)
    """All keys of the record, in lower case and without spaces or underscores."""


@dataclass
class SpectrumList:
    headers: list[Header]
    owner: Ints
    """Each peak's row in `headers`, ascending."""
    mz: Floats
    intensity: Floats
    notes: Notes = field(default_factory=Notes)


def field_key(key: str) -> str:
    return key.strip().lower().replace("_", "").replace(" ", "")


def number(text: str, what: str, path: Path, line: int) -> float:
    try:
        value = float(text.replace(",", ".") if "." not in text else text)
    except ValueError:
        value = float("nan")
    if not np.isfinite(value):
        raise InputError(path, f'{what} is not a number: "{text[:40]}"', line)
    return value


def read_time(
    header: Header, fields: dict[str, str], lines: dict[str, int], unit: str | None, path: Path
) -> bool:
    """Set `header.rt`. Returns whether there is a time of unknown unit, which is left out."""
    key = next((key for key in _TIME_KEYS if fields.get(key)), None)
    if key is None:
        return False
    time = _TIME.match(fields[key])  # of a range, its start
    unit = (time and time[2]) or _TIME_KEYS[key] or unit
    if unit:
        value = number(time[1] if time else fields[key], "the retention time", path, lines[key])
        header.rt = value * (60 if unit[0] in "mM" else 1)
    return not unit


def note_unitless_times(count: int, notes: Notes) -> None:
    if count:
        notes.warnings.append(
            f"{count} retention times have no unit and are left out; give --rt-unit to use them"
        )


def polarity_of(fields: dict[str, str]) -> int:
    """From the ion mode, else the adduct, else the sign of the charge; 0 if none says."""
    mode = (fields.get("ionmode") or fields.get("polarity") or "").lower()[:1]
    if mode and mode in "p+n-":
        return 1 if mode in "p+" else -1
    for key in ("precursortype", "adduct", "charge"):
        text = fields.get(key, "")
        if signs := re.findall(r"(?:^|[\]\d])([+-])(?:$|[ ,*])|^([+-])\d", text):
            return 1 if "+" in signs[0] else -1
    return 0


def charge_of(text: str) -> int:
    """Exporters write 1 where they do not know, so only a single higher charge is believed."""
    digits = re.findall(r"\d+", text)
    return int(digits[0]) if len(digits) == 1 and len(digits[0]) == 1 and int(digits[0]) > 1 else 0


def split_lines(text: str) -> pl.DataFrame:
    """The lines that are not blank: `line` (from 1), `text` and `is_peak`."""
    lines = pl.Series("text", [text]).str.split("\n").explode().str.strip_chars()
    table = lines.to_frame().with_row_index("line", 1).filter(pl.col("text") != "")
    return table.with_columns(is_peak=pl.col("text").str.contains(r"^[-+.]?\d"))


def parse_peaks(lines: pl.DataFrame, path: Path) -> tuple[Floats, Floats]:
    """The first two numbers of each line."""
    cells = pl.col("text").str.replace_all("\t", " ", literal=True).str.splitn(" ", 3)
    pairs = lines.select(cells.struct[index].cast(pl.Float64, strict=False) for index in (0, 1))
    mz, intensity = (column.to_numpy(writable=True) for column in pairs)
    odd = np.flatnonzero(np.isnan(mz) | np.isnan(intensity))
    if len(odd):  # runs of spaces, decimal commas, or other separators
        text = pl.col("text").str.replace_all(r"^(\d+\.\d+),", "$1 ")
        groups = text.str.extract_groups(r"^([^\s;:]+?)[,;:]?[\s;:]+([^\s;]+)")
        pairs = lines[odd].select(
            groups.struct[index].str.replace(",", ".").cast(pl.Float64, strict=False)
            for index in (0, 1)
        )
        mz[odd], intensity[odd] = (column.to_numpy() for column in pairs)
    bad = np.flatnonzero(~((mz > 0) & (mz < 1e6) & (intensity >= 0) & (intensity < 1e38)))
    if len(bad):
        line, text = lines.select("line", "text").row(int(bad[0]))
        raise InputError(path, f'expected an m/z and an intensity, found "{text[:60]}"', line)
    return mz, intensity


def assemble(headers: list[Header], peaks: pl.DataFrame, path: Path) -> SpectrumList:
    """Give each peak line to the last header that starts before it."""
    starts = np.array([header.line for header in headers], np.int64)
    owner = np.searchsorted(starts, peaks["line"].to_numpy()) - 1
    if len(owner) and owner[0] < 0:
        raise InputError(path, "a peak comes before any spectrum", peaks["line"][0])
    return SpectrumList(headers, owner, *parse_peaks(peaks, path))


def unique_names(names: Sequence[str]) -> list[str]:
    """A repeated name gets #2, #3, ..."""
    taken, counts, unique = set(names), Counter[str](), []
    for name in names:
        counts[name] += 1
        while counts[name] > 1 and f"{name} #{counts[name]}" in taken:
            counts[name] += 1
        unique.append(name if counts[name] == 1 else f"{name} #{counts[name]}")
    return unique


def _polarities(headers: Sequence[Header], wanted: int, source: str, notes: Notes) -> Ints:
    """Each spectrum's polarity; 0 where it cannot be known."""
    signs = np.array([header.polarity for header in headers], np.int8)
    stated, silent = set(signs.tolist()) - {0}, int(np.sum(signs == 0))
    if not (stated or wanted):
        cause = "the spectra do not state their polarity; give --polarity positive or negative"
        raise InputError(source, cause, code="no-polarity")
    if wanted and stated == {-wanted}:
        notes.warnings.append("the file states the other polarity, but is read as asked")
    elif silent and not wanted and len(stated) == 1:
        notes.info.append(f"{silent} spectra state no polarity and take that of the others")
    if len(stated) < 2:
        return np.full(len(signs), wanted or stated.pop(), np.int8)
    if wanted:
        notes.info.append(f"skipped {np.sum(signs == -wanted)} spectra of the other polarity")
        return np.where(signs == 0, wanted, signs)
    if silent:
        notes.warnings.append(
            f"{silent} spectra are not searched: they state no polarity, and the file has both; "
            "give --polarity to search them"
        )
    return signs


def spectra_evidence(spectra: SpectrumList, source: str, polarity: int = 0) -> Evidence:
    """Each spectrum becomes a feature, named by its title."""
    headers, notes = spectra.headers, spectra.notes
    mz = np.array([header.precursor or np.nan for header in headers], np.float64)
    if not np.any(mz > 0):
        raise InputError(source, "no spectrum has a precursor m/z", headers[0].line)
    if lacking := int(np.sum(~(mz > 0))):
        notes.warnings.append(f"skipped {lacking} spectra without a precursor m/z")
    signs = _polarities(headers, polarity, source, notes)
    kept = (mz > 0) & (signs * polarity >= 0)
    features = make_features(
        feature_id=unique_names([header.name for header in headers]),
        mz=mz,
        rt=np.array([header.rt for header in headers], np.float64),
        intensity=np.array([header.intensity for header in headers], np.float64),
        polarity=signs,
        charge=np.array([header.charge for header in headers], np.int8),
    ).filter(kept)
    own = slice(None) if kept.all() else kept[spectra.owner]
    owner = (np.cumsum(kept) - 1)[spectra.owner[own]]
    fragments = make_fragments(owner, spectra.mz[own], spectra.intensity[own])
    positive, negative = np.sum(signs[kept] > 0), np.sum(signs[kept] < 0)
    notes.info.insert(0, f"{features.height} spectra: {positive} positive, {negative} negative")
    return Evidence(source, "spectra", with_base_peaks(features, fragments), fragments, notes=notes)
