"""NIST's MSP format, as libraries, MS-DIAL and RAMClustR write it."""

import re
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.errors import InputError
from fragrules.io.spectra import Header, SpectrumList, assemble, number, split_lines
from fragrules.io.spectrum_fields import (
    NOT_GIVEN,
    PRECURSOR_KEYS,
    account_for_fields,
    describe,
    field_key,
)

# Older exports of NIST's programs put these fields among the synonyms.
_TAGS = {"$:00": "spectrumtype", "$:03": "precursortype", "$:04": "precursormz", "$:11": "ionmode"}
_BETWEEN_PRECURSORS = re.compile(r"\s*(?:[/>;]|->|,\s)\s*|(?<=\d),(?=\d+\.)")
_IN_COMMENT = re.compile(r"\bParent=([\d.]+)")
_VALUE = r"[\d.]+(?:[eE][-+]?\d+)?"
_BETWEEN_VALUES = r"[\s,:()\[\]{}]"


def _fill(header: Header, lines: dict[str, int], rt_unit: str | None, path: Path) -> None:
    fields = {k: v for k, v in header.fields.items() if v.lower() not in (*NOT_GIVEN, "-1")}
    header.name = (
        fields.get("name") or fields.get("compoundname") or fields.get("title") or header.name
    )
    if key := next((key for key in PRECURSOR_KEYS if key in fields), None):
        first, *later = _BETWEEN_PRECURSORS.split(fields[key])
        text = first.split()[0] if first else fields[key]
        header.precursor = number(text, "the precursor m/z", path, lines[key])
        header.level += len(later)  # each step of MSn has a precursor; a stated level counts more
    elif parent := _IN_COMMENT.search(fields.get("comment") or fields.get("comments", "")):
        header.precursor = number(parent[1], "the precursor m/z", path, header.line)
    describe(header, lines, rt_unit, path)


def _peak_lines(table: pl.DataFrame, announced: float) -> pl.DataFrame:
    """A row a peak. A line may hold several, and quoted annotations."""
    text = pl.col("text")
    pairs = text.str.replace_all(r'"[^"]*"', "").str.split(";")
    peaks = table.filter("is_peak").with_columns(pairs).explode("text")
    peaks = peaks.with_columns(text.str.strip_chars(" \t()[]{}")).filter(
        text.str.contains(r"^[-+.]?\d")
    )
    if peaks.height >= announced:  # further numbers on a line are then annotations
        return peaks
    pair = f"{_VALUE}{_BETWEEN_VALUES}+{_VALUE}"
    has_several = text.str.contains(f"^{pair}({_BETWEEN_VALUES}+{pair})+{_BETWEEN_VALUES}*$")
    apart = text.str.replace_all(f"{_BETWEEN_VALUES}+", " ").str.extract_all(pair)
    pairs = pl.when(has_several).then(apart).otherwise(pl.concat_list(text))
    return peaks.with_columns(text=pairs).explode("text")


def parse_msp(text: str, path: Path, rt_unit: str | None = None) -> SpectrumList:
    table = split_lines(text)
    headers: list[Header] = []
    places: list[dict[str, int]] = []
    for line, row in table.filter(~table["is_peak"]).select("line", "text").iter_rows():
        key, colon, value = row.partition(":")
        if row[0] == "#":
            continue
        if not colon:
            raise InputError(path, f'expected "Key: value" or a peak, found "{row[:60]}"', line)
        if not headers or "numpeaks" in headers[-1].fields:
            headers.append(Header(f"spectrum {len(headers) + 1}", line=line, index=len(headers)))
            places.append({})
        key, value = field_key(key), value.strip()
        if key == "synon" and value[:4] in _TAGS:
            key, value = _TAGS[value[:4]], value[4:].strip()
        headers[-1].fields.setdefault(key, value)
        places[-1].setdefault(key, line)
    if not headers or "numpeaks" not in headers[-1].fields:
        cause = 'a record has no "Num Peaks": the file is truncated, or is not MSP'
        raise InputError(path, cause, headers[-1].line if headers else None)
    stated = [
        number(header.fields["numpeaks"], "Num Peaks", path, lines["numpeaks"])
        for header, lines in zip(headers, places, strict=True)
    ]
    spectra = assemble(headers, _peak_lines(table, sum(stated)), path)
    counts = np.bincount(spectra.owner, minlength=len(headers))
    for header, lines, announced, count in zip(headers, places, stated, counts, strict=True):
        _fill(header, lines, rt_unit, path)
        if announced != count:
            cause = f"{announced:g} peaks are announced, but {count} follow"
            raise InputError(path, cause, lines["numpeaks"])
    account_for_fields(headers, spectra.notes)
    return spectra
