"""The .ms2 format. It seldom states a polarity, and its times are minutes."""

from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.io.ion_statements import ion_of_charge
from fragrules.io.spectra import Header, SpectrumList, assemble, number, split_lines


def parse_ms2(text: str, path: Path) -> SpectrumList:
    table = split_lines(text)
    headers: list[Header] = []
    charges: list[set[str]] = []
    for line, row in table.filter(~table["is_peak"]).select("line", "text").iter_rows():
        tag, *values = row.split() or [row]
        if tag == "S" and len(values) >= 3:
            precursor = number(values[2], "the precursor m/z", path, line)
            headers.append(Header(f"scan={values[0]}", precursor, line=line, index=len(headers)))
            charges.append(set())
        elif tag == "I" and headers and len(values) > 1 and values[0] in ("RTime", "RetTime"):
            headers[-1].rt = 60 * number(values[1], "the retention time", path, line)
        elif tag == "Z" and headers and values:
            charges[-1].add(values[0])
        elif tag not in ("H", "I", "Z", "D"):
            raise InputError(path, f'expected an H, S, I, Z or peak line, found "{row[:60]}"', line)
    if not headers:
        raise InputError(path, "this is not .ms2: it has no S line", code="wrong-format")
    for header, stated in zip(headers, charges, strict=True):
        ion = ion_of_charge(" ".join(stated))
        header.polarity, header.charge = min(ion.polarity, 0), ion.charge
    return assemble(headers, table.filter("is_peak"), path)
