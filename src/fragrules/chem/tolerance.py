"""Mass tolerances."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import TextError

MAX_PPM, MAX_DALTONS = 5000.0, 2.0
_PART = re.compile(r"\s*(\d+\.?\d*(?:e-?\d+)?|\.\d+)\s*(ppm|mda|da)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Tolerance:
    """Half the width of a window: the larger of a relative and an absolute part."""

    ppm: float = 0.0
    daltons: float = 0.0
    provisional: bool = field(default=False, compare=False)
    """A starting point, which a measurement may replace."""

    def at(self, mz: Floats | float) -> Floats:
        return np.maximum(np.asarray(mz, np.float64) * (self.ppm * 1e-6), self.daltons)

    def times(self, factor: float) -> "Tolerance":
        return Tolerance(self.ppm * factor, self.daltons * factor)

    def covering(self, other: "Tolerance") -> "Tolerance":
        return Tolerance(max(self.ppm, other.ppm), max(self.daltons, other.daltons))

    def within(self, other: "Tolerance") -> "Tolerance":
        return Tolerance(min(self.ppm, other.ppm), min(self.daltons, other.daltons))

    def rounded(self) -> "Tolerance":
        """To two digits, so that a note states exactly what is used."""
        return Tolerance(float(f"{self.ppm:.2g}"), float(f"{self.daltons:.2g}"))

    def __str__(self) -> str:
        parts = ((self.ppm, "ppm"), (self.daltons, "Da"))
        return " or ".join(f"{amount:.10g}{unit}" for amount, unit in parts if amount)


def parse_tolerance(text: str) -> Tolerance:
    """Read `5ppm`, `0.01Da`, `10mDa` or `20ppm or 0.005Da`."""
    ppm = daltons = 0.0
    for part in text.split(" or "):
        found = _PART.fullmatch(part)
        if found is None:
            hint = "write a number and its unit, such as 5ppm or 0.01Da"
            raise TextError(f'"{text}" is not a tolerance', "bad-tolerance", hint)
        if found[2].lower() == "ppm":
            ppm = float(found[1])
        else:
            daltons = float(found[1]) / (1000 if found[2].lower() == "mda" else 1)
    if not (ppm or daltons) or ppm > MAX_PPM or daltons > MAX_DALTONS:
        hint = f"it must be above zero and at most {MAX_PPM:g}ppm or {MAX_DALTONS:g}Da"
        raise TextError(f'the tolerance "{text}" is out of range', "bad-tolerance", hint)
    return Tolerance(ppm, daltons)


def parse_measurable(text: str) -> Tolerance:
    """As `parse_tolerance`; `about 5ppm` is provisional."""
    number = text.removeprefix("about ")
    return replace(parse_tolerance(number), provisional=number != text)


def measurable_text(tolerance: Tolerance) -> str:
    return f"about {tolerance}" if tolerance.provisional else str(tolerance)


def rounding_step(mz: Floats) -> float:
    """The step to which every value was rounded, if that is 0.01 or more; otherwise 0."""
    slack = mz * np.finfo(np.float32).eps
    steps = (s for s in (1.0, 0.1, 0.01) if np.all(np.abs(mz - np.rint(mz / s) * s) < slack))
    return next(steps, 0.0)
