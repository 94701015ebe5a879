"""What the readers of MGF, MSP and .ms2 share: bare spectra, and the parsing of peak lines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges
from fragrules.base.errors import InputError
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.notes import Notes

HIGHEST_MZ = 1e6
_ENOUGH_TO_TELL = 10
"""If this many spectra state one polarity and none the other, the file has only that one."""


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
    index: int = 0
    """The record's place in its file, from 0."""
    level: int = 2
    conflict: bool = False
    """The record states both polarities."""
    time_lacks_unit: bool = False
    mobility: float | None = None
    ccs: float | None = None

    @property
    def scan_id(self) -> str | None:
        """The native id of a record in a peak list. Scans of runs have no line, and their own."""
        return f"index={self.index}" if self.line else None


@dataclass
class SpectrumList:
    headers: list[Header]
    owner: Ints
    """Each peak's row in `headers`, ascending."""
    mz: Floats
    intensity: Floats
    notes: Notes = field(default_factory=Notes)

    def take(self, rows: Sequence[int], headers: list[Header] | None = None) -> "SpectrumList":
        """The peaks of these spectra, which may repeat, under their own or the given headers."""
        chosen = np.array(rows, np.int64)
        bounds = (np.searchsorted(self.owner, chosen + end) for end in (0, 1))
        owner, points = expand_ranges(*bounds)
        headers = [self.headers[row] for row in rows] if headers is None else headers
        return SpectrumList(headers, owner, self.mz[points], self.intensity[points], self.notes)


def number(text: str, what: str, path: Path, line: int) -> float:
    try:
        value = float(text.replace(",", ".") if "." not in text else text)
    except ValueError:
        value = float("nan")
    if not np.isfinite(value):
        raise InputError(path, f'{what} is not a number: "{text[:40]}"', line)
    return value


def split_lines(text: str) -> pl.DataFrame:
    """The lines that are not blank: `line` (from 1), `text` and `is_peak`."""
    lines = pl.Series("text", [text]).str.split("\n").explode().str.strip_chars()
    table = lines.to_frame().with_row_index("line", 1).filter(pl.col("text") != "")
    return table.with_columns(is_peak=pl.col("text").str.contains(r"^([(\[{]\s*)?[-+.]?\d"))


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
    bad = np.flatnonzero(~((mz > 0) & (mz < HIGHEST_MZ) & (intensity >= 0) & (intensity < 1e38)))
    if len(bad):
        line, text = lines.select("line", "text").row(int(bad[0]))
        if np.isnan(mz[bad[0]] + intensity[bad[0]]):
            cause = f'expected an m/z and an intensity, found "{text[:60]}"'
        elif 0 < mz[bad[0]] < HIGHEST_MZ:
            cause = f'the intensity in "{text[:60]}" is out of range'
        else:
            cause = f'the m/z in "{text[:60]}" is out of range (0 to {HIGHEST_MZ:,.0f})'
        raise InputError(path, cause, line)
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


def _polarities(headers: Sequence[Header], wanted: int, notes: Notes) -> Ints:
    """Each spectrum's polarity; 0 where the file leaves it open."""
    signs = np.array([header.polarity for header in headers], np.int8)
    conflicts = np.array([header.conflict for header in headers])
    stated, silent = set(signs.tolist()) - {0}, (signs == 0) & ~conflicts
    if conflicts.any():
        first = headers[int(conflicts.argmax())]
        notes.warnings.append(
            f"{conflicts.sum()} spectra state both polarities, the first in line {first.line}"
        )
    if wanted and stated == {-wanted}:
        notes.warnings.append("the file states the other polarity, but is read as asked")
        return np.full(len(signs), wanted, np.int8)
    if wanted:
        if others := np.sum(signs == -wanted):
            notes.info.append(f"skipped {others} spectra of the other polarity")
        return np.where(signs == 0, wanted, signs).astype(np.int8)
    if silent.any() and len(stated) == 1 and np.count_nonzero(signs) >= _ENOUGH_TO_TELL:
        notes.info.append(f"{silent.sum()} spectra state no polarity and take that of the others")
        signs[silent] = stated.pop()
    return signs


def _without_trial(signs: Ints, source: str, notes: Notes) -> Ints:
    stated, unknown = set(signs.tolist()) - {0}, int(np.sum(signs == 0))
    if not stated:
        cause = "the spectra do not state one polarity; give --polarity positive or negative"
        raise InputError(source, cause, code="no-polarity")
    if unknown and len(stated) == 1:
        notes.info.append(f"{unknown} spectra of unknown polarity take that of the others")
        return np.full(len(signs), stated.pop(), np.int8)
    if unknown:
        notes.warnings.append(
            f"{unknown} spectra are not searched: they state no polarity, and the file has both; "
            "give --polarity to search them"
        )
    return signs


def spectra_evidence(
    spectra: SpectrumList, source: str, polarity: int = 0, try_both: bool = False
) -> Evidence:
    """Each spectrum becomes a feature, named by its title.

    With `try_both`, the caller settles the polarity of the features that have none.
    """
    headers, notes = spectra.headers, spectra.notes
    mz = np.array([header.precursor or np.nan for header in headers], np.float64)
    if not np.any(mz > 0):
        raise InputError(source, "no spectrum has a precursor m/z", headers[0].line)
    if lacking := int(np.sum(~(mz > 0))):
        notes.warnings.append(f"skipped {lacking} spectra without a precursor m/z")
    signs = _polarities(headers, polarity, notes)
    if not try_both:
        signs = _without_trial(signs, source, notes)
    kept = (mz > 0) & (signs * polarity >= 0)
    features = make_features(
        feature_id=unique_names([header.name for header in headers]),
        mz=mz,
        rt=np.array([header.rt for header in headers], np.float64),
        intensity=np.array([header.intensity for header in headers], np.float64),
        polarity=signs,
        charge=np.array([header.charge for header in headers], np.int8),
        mobility=np.array([header.mobility for header in headers], np.float64),
        ccs=np.array([header.ccs for header in headers], np.float64),
        scan_id=[header.scan_id for header in headers],
    ).filter(kept)
    own = slice(None) if kept.all() else kept[spectra.owner]
    owner = (np.cumsum(kept) - 1)[spectra.owner[own]]
    fragments = make_fragments(owner, spectra.mz[own], spectra.intensity[own])
    positive, negative = np.sum(signs[kept] > 0), np.sum(signs[kept] < 0)
    told = f"{features.height} spectra: {positive} positive, {negative} negative"
    unknown = features.height - positive - negative
    notes.info.insert(0, f"{told}, {unknown} of unknown polarity" if unknown else told)
    return Evidence(source, "spectra", with_base_peaks(features, fragments), fragments, notes=notes)
