"""Adducts: what an ion adds to or takes from its molecule."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from fragrules.base.arrays import Floats
from fragrules.base.errors import TextError
from fragrules.chem.formula import ELECTRON, Formula, parse_formula

_Mass = TypeVar("_Mass", float, Floats)

_ABBREVIATIONS = {
    "FA": "HCOOH", "Fo": "HCOO", "HAc": "CH3COOH", "Hac": "CH3COOH", "AcOH": "CH3COOH",
    "HOAc": "CH3COOH", "OAc": "CH3COO", "AcO": "CH3COO", "Ac": "CH3COO", "ACN": "CH3CN",
    "MeOH": "CH3OH",
}  # fmt: skip
_CATIONS = ("H", "Li", "Na", "K", "Ag", "NH4")
_ANIONS = ("F", "Cl", "Br", "I", "OH", "HCOO", "CH3COO", "HCO3", "H2PO4", "CF3COO")
_CHARGES = {parse_formula(ion): 1 for ion in (*_CATIONS, "CH3")} | {
    parse_formula(ion): -1 for ion in _ANIONS
}
_STACKABLE = {parse_formula(ion) for ion in _CATIONS}
_USUAL_SPELLING = {
    parse_formula(gain) - parse_formula(loss): f"+{gain}{f'-{loss}' if loss else ''}"
    for gain, loss in [(ion, "") for ion in _CATIONS + _ANIONS] + [("H", "H2O")]
}
_BRACKETED = re.compile(r"\[(.*)\]([1-9]?)([+-])")
_BODY = re.compile(r"([1-9]?)M((?:[+-][^+-]+)*)")
_STEP = re.compile(r"([+-])([1-9]\d?)?([^+-]+)")
_HINT = "write it like M+H, M+H-H2O, 2M+Na or [M-2H]2-"


@dataclass(frozen=True)
class Adduct:
    name: str
    """The usual spelling without brackets, shared by all aliases."""
    molecules: int
    change: Formula
    charge: int
    """Zero for a neutral change, such as `M-H2O`."""
    shift: float
    """The mass of the change, with the electron counted."""

    def mz(self, mass: _Mass) -> _Mass:
        return (mass * self.molecules + self.shift) / abs(self.charge)

    @property
    def polarity(self) -> int:
        return 1 if self.charge > 0 else -1

    def __str__(self) -> str:
        count = abs(self.charge) if abs(self.charge) > 1 else ""
        return f"[{self.name}]{count}{'+' if self.charge > 0 else '-'}"


@lru_cache(maxsize=4096)
def parse_adduct(text: str) -> Adduct:
    """Read `M+H`, `[M+FA-H]-` or `[M-2H]2-`. Without brackets, the ions named set the charge."""
    bracketed = _BRACKETED.fullmatch(text)
    inner = bracketed[1] if bracketed else text
    body = _BODY.fullmatch(inner)
    if body is None:
        raise TextError(f'"{text}" is not an adduct', "unknown-adduct", _HINT, 0, len(text))
    change, charge, stackable = Formula(), 0, True
    for step in _STEP.finditer(inner, body.start(2)):
        try:
            group = parse_formula(_ABBREVIATIONS.get(step[3], step[3]))
        except TextError as error:
            start = error.start + step.start(3) + bool(bracketed)
            message = error.message.replace(f'"{step[3]}"', f'"{text}"')
            raise TextError(message, "unknown-adduct", error.hint, start, error.length) from None
        times = int(step[1] + (step[2] or "1"))
        change += group * times
        charge += _CHARGES.get(group, 0) * times
        stackable &= group in _STACKABLE or group not in _CHARGES
    if bracketed:
        charge = int(bracketed[3] + (bracketed[2] or "1"))
    elif abs(charge) > 1 and not stackable:
        hint = f"state it, as in [{text}]{'+' if charge > 0 else '-'}"
        raise TextError(f'the charge of "{text}" is unclear', "unknown-adduct", hint, 0, len(text))
    steps = _USUAL_SPELLING.get(change, body[2])
    molecules = int(body[1] or 1)
    name = f"{molecules if molecules > 1 else ''}M{steps}"
    return Adduct(name, molecules, change, charge, change.mass - charge * ELECTRON)
