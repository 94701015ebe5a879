"""What a spectrum of an mzML or mzXML file states about itself, and the scans that it makes."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.model.scans import FAIMS, ION_TRAP, SIM, WIDEST_ISOLATION, Mobility, Range, Scan

SRM, CHROMATOGRAMS, CENTROID = "SRM", "chromatograms", "centroid"
KIND_OF_WORD = {
    "sim": SIM, "z": SIM, "zoom": SIM, "srm": SRM, "mrm": SRM, "crm": SRM, "pr": "precursor-ion",
    "cnl": "neutral-loss",
}  # fmt: skip
"""In Thermo's filter line, and as the scan type of mzXML."""
# Thermo's names and those that OpenMS writes to mzXML, where they are not the usual ones.
_METHODS = {
    "HCID": "HCD", "LCID": "CID", "TRAP": "CID", "PHD": "UVPD", "IMD": "IRMPD", "MPD": "IRMPD",
    "ETCID": "ETD", "ETHCD": "ETD",
}  # fmt: skip
_FUNCTION = re.compile(r"function=(\d+)")
_ACTIVATION = re.compile(r"@([a-z]+)(\d+\.?\d*)")
_RANGE = re.compile(r"\[(\d+\.?\d*)-(?:.*-)?(\d+\.?\d*)\]")
_VOLTAGE = re.compile(r"\bcv=(-?\d+\.?\d*)")


class Isolation(NamedTuple):
    precursor: float = 0.0
    low: float = 0.0
    high: float = 0.0
    charge: int = 0


class Stated(NamedTuple):
    """A spectrum in either format's own words. Most fields are those of `Scan`."""

    name: str
    rt: float
    level: int
    polarity: int
    mz: Floats
    intensity: Floats
    isolations: list[Isolation]
    energy: float
    methods: frozenset[str]
    kind: str
    covers: Range | None
    filter_line: str
    mobility: Mobility | None
    analyser: str = ""
    shape: str = ""
    """`CENTROID`, or another word that only sets the scan apart from those that lack it."""


class _Filter(NamedTuple):
    """What Thermo's filter line says. Some converters keep nothing else."""

    kind: str
    analyser: str
    methods: frozenset[str]
    energy: float
    covers: Range | None
    mobility: Mobility | None


def number(text: str, otherwise: float = 0.0) -> float:
    """`otherwise` stands for empty text."""
    try:
        return float(text) if text else otherwise
    except ValueError:
        if text.isspace():
            return otherwise
        raise ValueError(f'"{text}" is not a number') from None


def lenient_number(text: str) -> float:
    """0 for what is none."""
    try:
        return value if math.isfinite(value := float(text)) else 0.0
    except ValueError:
        return 0.0


def reason_to_skip(level: str) -> str | None:
    if level in ("1", "2"):
        return None
    if not level.isdecimal():  # Waters leaves it empty for traces that are not mass spectra
        return "scans without an MS level"
    return f"MS{level} scans" if int(level) else "UV spectra"


def isolation(
    selected: float, target: float, lower_offset: float, upper_offset: float, charge: float
) -> Isolation:
    """mzML counts the offsets from the window's target, which need not be the selected ion."""
    target = target or selected
    low, high = target - abs(lower_offset), target + abs(upper_offset)
    selected = target if high - low > WIDEST_ISOLATION or not selected else selected
    return Isolation(selected, low, high, abs(int(charge)) if math.isfinite(charge) else 0)


@lru_cache(maxsize=256)
def _read_filter(line: str) -> _Filter:
    words, steps = line.lower().split(), _ACTIVATION.findall(line)
    covers, voltage = _RANGE.search(line), _VOLTAGE.search(line)
    return _Filter(
        next((KIND_OF_WORD[word] for word in words if word in KIND_OF_WORD), ""),
        ION_TRAP if "itms" in words else "FT" if "ftms" in words else "",
        frozenset(method.upper() for method, _ in steps),
        float(steps[-1][1]) if steps else 0.0,
        (float(covers[1]), float(covers[2])) if covers else None,
        Mobility(FAIMS, float(voltage[1])) if voltage else None,
    )


@lru_cache
def _method_name(methods: frozenset[str]) -> str:
    return "+".join(sorted({_METHODS.get(name, name) for name in methods}))


def stated_scans(stated: Stated) -> list[Scan]:
    """One scan, or one for each precursor of a multiplexed scan."""
    line, function = _read_filter(stated.filter_line), _FUNCTION.match(stated.name)
    # Two activations of one ion are sometimes written as two precursors.
    isolations = {own.precursor: own for own in stated.isolations} if stated.level > 1 else {}
    return [
        Scan(
            stated.rt,
            stated.level,
            stated.polarity,
            stated.mz.astype(np.float64),
            stated.intensity.astype(np.float32),
            own.precursor,
            own.low,
            own.high,
            energy=abs(stated.energy) or line.energy,
            function=int(function[1]) if function else 0,
            name=stated.name,
            kind=stated.kind or line.kind,
            covers=stated.covers or line.covers,
            charge=own.charge,
            method=_method_name(line.methods or stated.methods) if stated.isolations else "",
            analyser=line.analyser or stated.analyser,
            mobility=stated.mobility or line.mobility,
        )
        for own in isolations.values() or [Isolation()]
    ]
