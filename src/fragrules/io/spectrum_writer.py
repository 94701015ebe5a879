"""Writes spectra with their header fields as MGF and as MSP."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.io.output import whole_file

_MODES = {1: "positive", -1: "negative"}


@dataclass(frozen=True, slots=True)
class Spectrum:
    name: str
    precursor: float
    mz: Floats
    intensity: Floats
    polarity: int = 0
    """1 or -1; 0 if unknown."""
    rt: float | None = None
    """In seconds."""
    charge: int = 1
    adduct: str | None = None
    fields: Mapping[str, object] = field(default_factory=dict)
    """Further header fields, under the keys given. None and empty text are left out."""


def _headers(pairs: Iterable[tuple[str, object]], separator: str) -> Iterator[str]:
    for key, value in pairs:
        # A line break in a name would start a field, or a record, of its own.
        if value is not None and (text := " ".join(str(value).split())):
            yield f"{key}{separator}{text}"


def _peaks(spectrum: Spectrum, separator: str) -> list[str]:
    """All peak lines as one item. One formatting call is twice as fast as one a peak."""
    pairs = np.column_stack([spectrum.mz, spectrum.intensity])[spectrum.mz.argsort(kind="stable")]
    template = "\n".join([f"%.5f{separator}%.7g"] * len(pairs))
    return [template % tuple(pairs.ravel().tolist())] if len(pairs) else []


def _seconds(spectrum: Spectrum) -> float | None:
    return None if spectrum.rt is None or np.isnan(spectrum.rt) else spectrum.rt


def _mgf_record(spectrum: Spectrum) -> list[str]:
    sign, rt = {1: "+", -1: "-"}.get(spectrum.polarity), _seconds(spectrum)
    pairs = [
        ("TITLE", spectrum.name),
        ("PEPMASS", f"{spectrum.precursor:.5f}"),
        ("CHARGE", sign and f"{abs(spectrum.charge) or 1}{sign}"),
        ("RTINSECONDS", None if rt is None else f"{rt:.2f}"),
        ("IONMODE", _MODES.get(spectrum.polarity)),
        ("ADDUCT", spectrum.adduct),
        *spectrum.fields.items(),
    ]
    return ["BEGIN IONS", *_headers(pairs, "="), *_peaks(spectrum, " "), "END IONS"]


def _msp_record(spectrum: Spectrum) -> list[str]:
    rt = _seconds(spectrum)
    pairs = [
        ("NAME", spectrum.name),
        ("PRECURSORMZ", f"{spectrum.precursor:.5f}"),
        ("PRECURSORTYPE", spectrum.adduct),
        ("IONMODE", _MODES.get(spectrum.polarity, "").title()),
        ("CHARGE", abs(spectrum.charge) if abs(spectrum.charge) > 1 else None),
        # Other tools read RETENTIONTIME as minutes; the second field leaves no doubt.
        ("RETENTIONTIME", None if rt is None else f"{rt / 60:.4f}"),
        ("RTINSECONDS", None if rt is None else f"{rt:.2f}"),
        *spectrum.fields.items(),
        ("Num Peaks", len(spectrum.mz)),
    ]
    return [*_headers(pairs, ": "), *_peaks(spectrum, "\t")]


def _write(
    spectra: Iterable[Spectrum], path: Path, record: Callable[[Spectrum], list[str]]
) -> None:
    with whole_file(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines("\n".join(record(spectrum)) + "\n\n" for spectrum in spectra)


def write_mgf(spectra: Iterable[Spectrum], path: Path) -> None:
    """The file appears whole or not at all. Peaks are written by rising m/z."""
    _write(spectra, path, _mgf_record)


def write_msp(spectra: Iterable[Spectrum], path: Path) -> None:
    """The file appears whole or not at all. Peaks are written by rising m/z."""
    _write(spectra, path, _msp_record)
