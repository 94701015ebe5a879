"""The terms of the PSI-MS vocabulary that we read, and how an element of mzML states them."""

import re
from xml.etree.ElementTree import Element

from fragrules.io.binary_arrays import Encoding
from fragrules.io.scan_header import CENTROID, SRM
from fragrules.io.xml_records import local_name
from fragrules.model.scans import DRIFT_TIME, FAIMS, INVERSE_K0, SIM

LEVEL, MS1_SPECTRUM, FILTER = "MS:1000511", "MS:1000579", "MS:1000512"
START_TIME, ELUTION_TIME = "MS:1000016", "MS:1000826"
RANGE_LOW, RANGE_HIGH = "MS:1000501", "MS:1000500"
TARGET, LOWER_OFFSET, UPPER_OFFSET = "MS:1000827", "MS:1000828", "MS:1000829"
SELECTED_MZ, BARE_MZ, CHARGE, CCS = "MS:1000744", "MS:1000040", "MS:1000041", "MS:1002954"
MZ_ARRAY, INTENSITY_ARRAY, TIME_ARRAY = "MS:1000514", "MS:1000515", "MS:1000595"
OTHER_ARRAY, PER_INVERSE_K0 = "MS:1000786", "MS:1002814"
ENERGIES = ("MS:1000045", "collision energy", "MS:1000509")
"""The first that is stated counts. Some converters write a user's parameter of that name."""

POLARITIES = {"MS:1000130": 1, "MS:1000129": -1}
SHAPES = {"MS:1000127": CENTROID, "MS:1000128": "profile"}
KINDS = {
    "MS:1000582": SIM, "MS:1000583": SRM, "MS:1000581": SRM, "MS:1000341": "precursor-ion",
    "MS:1000326": "neutral-loss", "MS:1000325": "neutral-gain",
}  # fmt: skip
LIGHT = frozenset({"MS:1000619", "MS:1000620", "MS:1000804", "MS:1000805", "MS:1000806"})
METHODS = {
    "MS:1000133": "CID", "MS:1000433": "CID", "MS:1002472": "CID", "MS:1002679": "CID",
    "MS:1000422": "HCD", "MS:1002481": "HCD", "MS:1002678": "HCD", "MS:1000599": "PQD",
    "MS:1000250": "ECD", "MS:1003294": "EAD", "MS:1000598": "ETD", "MS:1003247": "ETD",
    "MS:1002631": "ETD", "MS:1003182": "ETD", "MS:1000435": "UVPD", "MS:1003246": "UVPD",
    "MS:1000262": "IRMPD", "MS:1000242": "BIRD", "MS:1000136": "SID", "MS:1000282": "SORI",
    "MS:1000134": "PD", "MS:1000135": "PSD", "MS:1001880": "INSOURCE", "MS:1002000": "LIFT",
}  # fmt: skip
MOBILITIES = {"MS:1002815": INVERSE_K0, "MS:1002476": DRIFT_TIME, "MS:1001581": FAIMS}
ION_TRAPS = frozenset({"MS:1000264", "MS:1000291", "MS:1000078", "MS:1000082", "MS:1000083"})
SECONDS = {
    "UO:0000028": 0.001, "UO:0000010": 1.0, "UO:0000031": 60.0, "UO:0000032": 3600.0,
    "MS:1000039": 1.0, "MS:1000038": 60.0,
    "millisecond": 0.001, "second": 1.0, "minute": 60.0, "hour": 3600.0,
}  # fmt: skip
DTYPES = {
    "MS:1000520": "<f2", "MS:1000521": "<f4", "MS:1000523": "<f8",
    "MS:1000519": "<i4", "MS:1000522": "<i8",
}  # fmt: skip
COMPRESSIONS = {
    "MS:1000576": ("", ""), "MS:1000574": ("zlib", ""), "MS:1003088": ("zlib", ""),
    "MS:1002312": ("", "linear"), "MS:1002313": ("", "pic"), "MS:1002314": ("", "slof"),
    "MS:1002746": ("zlib", "linear"), "MS:1002747": ("zlib", "pic"), "MS:1002748": ("zlib", "slof"),
    "MS:1003783": ("zstd", "linear"), "MS:1003784": ("zstd", "pic"), "MS:1003785": ("zstd", "slof"),
    "MS:1003780": ("zstd", ""), "MS:1003781": ("zstd", "shuffled"),
    "MS:1003782": ("zstd", "dictionary"),
}  # fmt: skip
_NUMPRESS = ("linear", "pic", "slof")
_IS_CODING = re.compile("compression|encoding")

Terms = dict[str, Element]
"""By accession, and a user's parameters by name."""


class Head:
    """What an mzML file defines before its spectra, for them to refer to."""

    def __init__(self, document: Element) -> None:
        self._groups = {
            group.get("id"): group for group in document.iterfind(".//{*}referenceableParamGroup")
        }
        self._traps = {
            own.get("id"): any(
                ION_TRAPS & self.terms(last).keys() for last in own.findall(".//{*}analyzer")[-1:]
            )
            for own in document.iterfind(".//{*}instrumentConfiguration")
        }
        runs = document.iterfind(".//{*}run")
        self._usual = next((run.get("defaultInstrumentConfigurationRef") for run in runs), None)

    def terms(self, *elements: Element | None) -> Terms:
        """Those that the elements state themselves or through a group; a later one wins."""
        found: Terms = {}
        for child in (child for own in elements if own is not None for child in own):
            name = local_name(child)
            if name == "referenceableParamGroupRef":
                if child.get("ref") not in self._groups:
                    raise ValueError(f"the group of parameters {child.get('ref')} is not defined")
                found |= self.terms(self._groups[child.get("ref")])
            elif name in ("cvParam", "userParam"):
                found[child.get("accession") or child.get("name", "")] = child
        return found

    def ends_in_ion_trap(self, scans: list[Element]) -> bool:
        stated = (scan.get("instrumentConfigurationRef") for scan in scans)
        return self._traps.get(next(filter(None, stated), self._usual), False)


def value_of(terms: Terms, *keys: str) -> str:
    """Of the first of the keys that is stated, as it stands in the form; empty if none is."""
    return next((terms[key].get("value", "") for key in keys if key in terms), "")


def seconds_per_unit(term: Element) -> float:
    stated = [*filter(None, (term.get("unitAccession"), term.get("unitName")))] or ["second"]
    if known := [SECONDS[unit] for unit in stated if unit in SECONDS]:
        return known[0]
    raise ValueError(f"{stated[-1]} is not a unit of time")


def encoding_of(terms: Terms) -> Encoding:
    """Numpress and zlib may be one term or two."""
    for key, term in terms.items():
        name = term.get("name", "")
        if key.startswith("MS:") and key not in COMPRESSIONS and _IS_CODING.search(name):
            raise ValueError(f"its points are stored with {name}; convert the run again with zlib")
    stated = [COMPRESSIONS[key] for key in terms if key in COMPRESSIONS] or [("", "")]
    compression, transform = map(max, zip(*stated, strict=True))
    dtype = next((DTYPES[key] for key in terms if key in DTYPES), "")
    if not dtype and transform not in _NUMPRESS:
        raise ValueError("an array does not state its precision")
    return Encoding(dtype, compression, transform)
