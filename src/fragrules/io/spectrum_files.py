"""Reads any file of bare spectra."""

from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.base.textfile import read_text
from fragrules.io.formats import detect_format
from fragrules.io.mgf import parse_mgf
from fragrules.io.ms2 import parse_ms2
from fragrules.io.msp import parse_msp
from fragrules.io.spectra import SpectrumList


def read_spectra(path: Path, rt_unit: str | None = None) -> SpectrumList:
    match detect_format(path):
        case "mgf":
            return parse_mgf(read_text(path), path, rt_unit)
        case "msp":
            return parse_msp(read_text(path), path, rt_unit)
        case "ms2":
            return parse_ms2(read_text(path), path)
    raise InputError(path, "MGF, MSP or .ms2 is needed here", code="wrong-format")
