"""NIST's MSP format, as libraries, MS-DIAL and RAMClustR write it."""

from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.errors import InputError
from fragrules.io.spectra import (
    Header,
    SpectrumList,
    assemble,
    charge_of,
    field_key,
    note_unitless_times,
    number,
    polarity_of,
    read_time,
    split_lines,
)

_NOT_GIVEN = ("", "na", "n/a", "nan", "null", "none", "-1")


def _fill(header: Header, lines: dict[str, int], rt_unit: str | None, path: Path) -> bool:
    """Returns whether the record has a retention time of unknown unit, which is left out."""
    fields = {k: v for k, v in header.fields.items() if v.lower() not in _NOT_GIVEN}
    header.name = (
        fields.get("name") or fields.get("compoundname") or fields.get("title") or header.name
    )
    header.polarity, header.charge = polarity_of(header.fields), charge_of(fields.get("charge", ""))
    if key := next((k for k in ("precursormz", "precursorm/z", "pepmass") if k in fields), None):
        header.precursor = number(fields[key].split()[0], "the precursor m/z", path, lines[key])
    return read_time(header, fields, lines, rt_unit, path)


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
            headers.append(Header(f"spectrum {len(headers) + 1}", line=line))
            places.append({})
        headers[-1].fields.setdefault(field_key(key), value.strip())
        places[-1].setdefault(field_key(key), line)
    if not headers or "numpeaks" not in headers[-1].fields:
        cause = 'a record has no "Num Peaks": the file is truncated, or is not MSP'
        raise InputError(path, cause, headers[-1].line if headers else None)
    # A line may hold several peaks, separated by semicolons, and quoted annotations.
    pairs = pl.col("text").str.replace_all(r'"[^"]*"', "").str.split(";")
    peaks = table.filter("is_peak").with_columns(pairs).explode("text")
    peaks = peaks.with_columns(pl.col("text").str.strip_chars()).filter(
        pl.col("text").str.contains(r"^[-+.]?\d")
    )
    spectra = assemble(headers, peaks, path)
    unitless = 0
    counts = np.bincount(spectra.owner, minlength=len(headers))
    for header, lines, count in zip(headers, places, counts, strict=True):
        unitless += _fill(header, lines, rt_unit, path)
        stated = number(header.fields["numpeaks"], "Num Peaks", path, lines["numpeaks"])
        if stated != count:
            raise InputError(
                path, f"{stated:g} peaks are announced, but {count} follow", lines["numpeaks"]
            )
    note_unitless_times(unitless, spectra.notes)
    return spectra
