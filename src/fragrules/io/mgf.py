"""Mascot generic format."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from fragrules.base.errors import InputError
from fragrules.io.ion_statements import MODE_KEYS, ion_of_charge
from fragrules.io.spectra import Header, SpectrumList, assemble, number, split_lines
from fragrules.io.spectrum_fields import (
    NAME_KEYS,
    NOT_GIVEN,
    PRECURSOR_KEYS,
    account_for_fields,
    describe,
    field_key,
)


def _inherited(shared: dict[str, str]) -> dict[str, str]:
    """A CHARGE above the spectra sets what a search is to try, and is no measurement."""
    fields = {key: text for key, text in shared.items() if key in MODE_KEYS}
    charges = shared.get("charge", "")
    sign = ion_of_charge(charges).polarity
    if sign < 0 or (sign and sum(map(str.isdigit, charges)) == 1):
        fields["charge"] = "1+" if sign > 0 else "1-"
    return fields


def _with_precursor(header: Header, text: str, line: int, path: Path) -> Header:
    """PEPMASS holds an m/z, and may add an intensity and a charge."""
    values = [] if text.lower() in NOT_GIVEN else text.split()
    if (values and values[-1][-1] in "+-") or len(values) > 2:
        header.fields = header.fields | {"charge": values.pop()}
    if values:
        header.precursor = number(values[0], "PEPMASS", path, line)
    if len(values) > 1:
        header.intensity = number(values[1], "the precursor's intensity", path, line)
    return header


def _headers(
    fields: dict[str, str], precursors: list[tuple[str, int]], start: int, index: int, path: Path
) -> list[Header]:
    """One for each precursor: a chimeric spectrum lists several."""
    name = next(filter(None, map(fields.get, NAME_KEYS)), f"spectrum {index + 1}")
    header = Header(name, line=start, fields=fields, index=index)
    if len(precursors) > 1:
        return [_with_precursor(replace(header), *own, path) for own in precursors]
    return [_with_precursor(header, *precursors[0], path) if precursors else header]


def parse_mgf(text: str, path: Path, rt_unit: str | None = None) -> SpectrumList:
    table = split_lines(text)
    records: list[list[Header]] = []
    precursors: dict[str, list[tuple[str, int]]] = {}
    ends: list[int] = []
    shared: dict[str, str] = {}
    lines: dict[str, int] = {}
    fields, start = shared, 0
    for line, row in table.filter(~table["is_peak"]).select("line", "text").iter_rows():
        key, equals, value = row.partition("=")
        if row[0] in "#;!/":
            continue
        if equals:
            key = field_key(key)
            fields[key], lines[key] = value.strip(), line
            if key in PRECURSOR_KEYS:
                precursors.setdefault(key, []).append((fields[key], line))
        elif (word := field_key(row)) == "beginions":
            if start:
                raise InputError(path, f"the spectrum from line {start} has no END IONS", line)
            fields, precursors, start = _inherited(shared) if shared else {}, {}, line
        elif word == "endions" and start:
            own = precursors.get("pepmass") or next(iter(precursors.values()), [])
            records.append(_headers(fields, own, start, len(records), path))
            for header in records[-1]:
                describe(header, lines, rt_unit, path)
            ends.append(line)
            fields, start = shared, 0
        elif start or word == "endions":
            raise InputError(path, f'expected KEY=VALUE or a peak, found "{row[:60]}"', line)
    if start:
        raise InputError(path, "the file is truncated: this spectrum has no END IONS", start)
    if not records:
        raise InputError(path, "this is not MGF: it has no BEGIN IONS", code="wrong-format")
    peaks = table.filter("is_peak")
    spectra = assemble([record[0] for record in records], peaks, path)
    outside = np.flatnonzero(peaks["line"].to_numpy() > np.array(ends)[spectra.owner])
    if len(outside):
        raise InputError(path, "a peak stands outside BEGIN IONS", peaks["line"][int(outside[0])])
    account_for_fields(spectra.headers, spectra.notes)
    if several := sum(len(record) > 1 for record in records):
        spectra.notes.info.append(f"{several} spectra have several precursors; each is searched")
        headers = [header for record in records for header in record]
        return spectra.take([header.index for header in headers], headers)
    return spectra
