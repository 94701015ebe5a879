"""Recognises what 0.1.0 wrote without listing it: libraries, single files and lone exports."""

import re
import zipfile
from pathlib import Path

LIBRARY_NAME = re.compile(r".*_(pos|neg)\.(csv|msp)")
_LIPIDR_SAMPLES = rb"Sample,Group,SampleType\n"
_STARTS = (
    rb"MTD\tmzTab-version\t2\.0\.0-M\nMTD\tmzTab-ID\tfragrules-",
    rb"name,formula,adduct,neutral_mass,mz,charge,polarity,rt_s,start_min,",
    rb"(BEGIN IONS|NAME: ).*\nFEATURE_ID[=:].*\nLEVEL[=:].*\nMATCHED[=:]",
    rb"class\tspecies\tformula\tmass\tadduct\tmz\n",
    rb'\{\n  "kind": "fragrules targeted model"',
    _LIPIDR_SAMPLES,
)
_WORKBOOK_DATE = b">2000-01-01T00:00:00Z</dcterms:modified>"


def _starts_with(path: Path, *patterns: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(2000)
    return any(re.match(pattern, start, re.DOTALL) for pattern in patterns)


def has_our_signature(path: Path) -> bool:
    if path.name in ("lipidr.csv", "metaboanalyst.csv"):
        # Users write the same layouts, so only the file beside them tells.
        beside = _starts_with(path.with_name("lipidr_samples.csv"), _LIPIDR_SAMPLES)
        return beside and _starts_with(path, rb"lipids,", rb"Sample,[^\n]*\nLabel,")
    if path.suffix != ".xlsx":
        return _starts_with(path, *_STARTS)
    try:
        with zipfile.ZipFile(path) as book:
            return _WORKBOOK_DATE in book.read("docProps/core.xml")
    except (zipfile.BadZipFile, KeyError):
        return False
