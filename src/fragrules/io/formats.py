"""Tells what kind of file a path is."""

import re
from pathlib import Path
from typing import Literal

from fragrules.base import held
from fragrules.base.errors import InputError
from fragrules.base.textfile import encoding_of, read_start

Format = Literal["mzml", "mzxml", "mgf", "msp", "ms2", "table"]

_BY_ENDING: dict[str, Format] = {
    ".mzml": "mzml", ".mzxml": "mzxml", ".mgf": "mgf", ".msp": "msp", ".ms2": "ms2",
    ".csv": "table", ".tsv": "table", ".txt": "table", ".xlsx": "table", ".parquet": "table",
    held.ENDING.lower(): "table",
}  # fmt: skip
VENDOR_ENDINGS = (".raw", ".d", ".wiff", ".wiff2", ".lcd", ".baf", ".tdf", ".yep")
_PROLOG = re.compile(r"(?>\s+|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_CONVERT = "convert it to mzML, for example with ProteoWizard's msconvert"


def ending(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def is_named_as_table(path: Path) -> bool:
    return _BY_ENDING.get(ending(path)) == "table"


def sample_name(path: Path) -> str:
    """The file's name without its format's ending and .gz."""
    name = path.name[:-3] if path.name.lower().endswith(".gz") else path.name
    return Path(name).stem if ending(path) in _BY_ENDING else name


def bare_name(text: str) -> str:
    """A sample's name from a cell that names its run, converted or raw. Other text is kept."""
    path = Path(text.replace("\\", "/"))
    if ending(path) in (".mzml", ".mzxml"):
        return sample_name(path)
    return path.stem if ending(path) in (*VENDOR_ENDINGS, ".cdf", ".abf") else text


def detect_format(path: Path) -> Format:
    """By the content for XML, and by the ending for the rest."""
    if ending(path) in VENDOR_ENDINGS and path.exists():
        raise InputError(path, f"this is a vendor's own format; {_CONVERT}", code="vendor-format")
    start = read_start(path, 1 << 16)
    if start.startswith(b"\x01\xa1F\x00i\x00n\x00n"):
        raise InputError(path, f"this is a Thermo .raw file; {_CONVERT}", code="vendor-format")
    text = start.decode(encoding_of(start), errors="ignore")
    body = text[prolog.end() :] if (prolog := _PROLOG.match(text)) else text
    if body.startswith("<!DOCTYPE"):  # the only place where entities can be defined
        raise InputError(path, "it declares a DOCTYPE, which mzML and mzXML never do")
    if root := re.match(r"<(mzML|indexedmzML|mzXML)\b", body):
        return "mzxml" if root[1] == "mzXML" else "mzml"
    if re.search(r"^MTD\tmzTab-version", text, re.MULTILINE):
        cause = "this is mzTab, which holds results but no spectra; give its runs or their table"
        raise InputError(path, cause, code="wrong-format")
    claimed = _BY_ENDING.get(ending(path))
    if claimed in ("mzml", "mzxml"):
        cause = f"it is named {ending(path)} but is neither mzML nor mzXML"
        raise InputError(path, cause, code="wrong-format")
    if claimed is None:
        cause = "unknown format; give mzML, mzXML, MGF, MSP, .ms2, .csv, .tsv, .xlsx or .parquet"
        raise InputError(path, cause, code="wrong-format")
    return claimed
