"""Mascot generic format."""

from pathlib import Path

import numpy as np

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


def _header(
    fields: dict[str, str], lines: dict[str, int], start: int, index: int, path: Path
) -> Header:
    name = (
        fields.get("title") or fields.get("name") or fields.get("featureid") or fields.get("scans")
    )
    header = Header(name or f"spectrum {index}", line=start, fields=fields)
    header.polarity, header.charge = polarity_of(fields), charge_of(fields.get("charge", ""))
    key = "pepmass" if "pepmass" in fields else "precursormz"
    if values := fields.get(key, "").split():
        header.precursor = number(values[0], key.upper(), path, lines[key])
        if len(values) > 1:
            header.intensity = number(values[1], "the precursor's intensity", path, lines[key])
    return header


def parse_mgf(text: str, path: Path, rt_unit: str | None = None) -> SpectrumList:
    table = split_lines(text)
    headers: list[Header] = []
    ends: list[int] = []
    shared: dict[str, str] = {}
    lines: dict[str, int] = {}
    fields, start, unitless = shared, 0, 0
    for line, row in table.filter(~table["is_peak"]).select("line", "text").iter_rows():
        key, equals, value = row.partition("=")
        if row[0] in "#;!/":
            continue
        if equals:
            key = field_key(key)
            fields[key], lines[key] = value.strip(), line
        elif (word := field_key(row)) == "beginions":
            if start:
                raise InputError(path, f"the spectrum from line {start} has no END IONS", line)
            fields, start = {k: v for k, v in shared.items() if k in ("charge", "ionmode")}, line
        elif word == "endions" and start:
            headers.append(_header(fields, lines, start, len(headers) + 1, path))
            unitless += read_time(headers[-1], fields, lines, rt_unit, path)
            ends.append(line)
            fields, start = shared, 0
        elif start or word == "endions":
            raise InputError(path, f'expected KEY=VALUE or a peak, found "{row[:60]}"', line)
    if start:
        raise InputError(path, "the file is truncated: this spectrum has no END IONS", start)
    if not headers:
        raise InputError(path, "this is not MGF: it has no BEGIN IONS", code="wrong-format")
    peaks = table.filter("is_peak")
    spectra = assemble(headers, peaks, path)
    outside = np.flatnonzero(peaks["line"].to_numpy() > np.array(ends)[spectra.owner])
    if len(outside):
        raise InputError(path, "a peak stands outside BEGIN IONS", peaks["line"][int(outside[0])])
    note_unitless_times(unitless, spectra.notes)
    return spectra
