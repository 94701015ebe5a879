"""Reads any file of bare spectra."""

from collections import Counter
from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.base.textfile import read_text
from fragrules.io.formats import detect_format
from fragrules.io.mgf import parse_mgf
from fragrules.io.ms2 import parse_ms2
from fragrules.io.msp import parse_msp
from fragrules.io.profile_peaks import as_centroids
from fragrules.io.spectra import SpectrumList


def _parse(path: Path, rt_unit: str | None) -> SpectrumList:
    match detect_format(path):
        case "mgf":
            return parse_mgf(read_text(path), path, rt_unit)
        case "msp":
            return parse_msp(read_text(path), path, rt_unit)
        case "ms2":
            return parse_ms2(read_text(path), path)
    raise InputError(path, "MGF, MSP or .ms2 is needed here", code="wrong-format")


def _only_ms2(spectra: SpectrumList, path: Path) -> SpectrumList:
    others = Counter(header.level for header in spectra.headers if header.level != 2)
    if not others:
        return spectra
    counts = " and ".join(f"{count} MS{level}" for level, count in sorted(others.items()))
    if others.total() == len(spectra.headers):
        raise InputError(path, f"it holds {counts} spectra, but no MS2 spectrum")
    spectra.notes.info.append(f"skipped {counts} spectra")
    return spectra.take([row for row, header in enumerate(spectra.headers) if header.level == 2])


def read_spectra(path: Path, rt_unit: str | None = None, any_level: bool = False) -> SpectrumList:
    """The MS2 spectra, as centroids. A record that states no level is taken for one."""
    return as_searched(_parse(path, rt_unit), path, any_level)


def as_searched(spectra: SpectrumList, path: Path, any_level: bool = False) -> SpectrumList:
    if not any_level:
        spectra = _only_ms2(spectra, path)
    peaks = as_centroids(spectra.owner, spectra.mz, spectra.intensity, spectra.notes)
    return SpectrumList(spectra.headers, *peaks, spectra.notes)
