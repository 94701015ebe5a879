"""Elemental formulas and their monoisotopic masses."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from fragrules.base.errors import TextError, suggest

ELECTRON = 0.000548579909
MASSES = {
    "C": 12.0, "[13C]": 13.00335483507, "H": 1.00782503223, "D": 2.01410177812,
    "N": 14.00307400443, "[15N]": 15.00010889888, "O": 15.99491461957, "[18O]": 17.99915961286,
    "P": 30.97376199842, "S": 31.9720711744, "F": 18.99840316273, "Cl": 34.968852682,
    "Br": 78.9183376, "I": 126.9044719, "Li": 7.0160034366, "Na": 22.989769282,
    "K": 38.9637064864, "Ag": 106.9050916, "Si": 27.97692653465, "B": 11.00930536,
    "As": 74.92159457, "Se": 79.9165218, "Mg": 23.985041697, "Ca": 39.962590863,
}  # fmt: skip
CARBON_13_SHIFT = MASSES["[13C]"] - MASSES["C"]
DEUTERIUM_SHIFT = MASSES["D"] - MASSES["H"]

_Atoms = tuple[tuple[str, int], ...]
_ATOM = re.compile(r"(\[\d+[A-Z][a-z]?\]|[A-Z][a-z]?)(\d{0,5})")
_WRITTEN_FIRST = {"C": 0, "[13C]": 1, "H": 2, "D": 3}


@lru_cache(maxsize=4096)
def _in_hill_order(*elements: str) -> list[str]:
    return sorted(elements, key=lambda element: (_WRITTEN_FIRST.get(element, 4), element))


@dataclass(frozen=True)
class Formula:
    """Atom counts in Hill order. Counts may be negative, for a difference."""

    atoms: _Atoms = ()

    @staticmethod
    def of(counts: Mapping[str, int]) -> "Formula":
        elements = _in_hill_order(*counts)
        return Formula(tuple([(element, n) for element in elements if (n := counts[element])]))

    @cached_property
    def mass(self) -> float:
        return sum(MASSES[element] * count for element, count in self.atoms)

    @property
    def is_physical(self) -> bool:
        return all(count > 0 for _, count in self.atoms)

    def __getitem__(self, element: str) -> int:
        return dict(self.atoms).get(element, 0)

    def __add__(self, other: "Formula") -> "Formula":
        return _combined(self.atoms, other.atoms, 1) if other.atoms else self

    def __sub__(self, other: "Formula") -> "Formula":
        return _combined(self.atoms, other.atoms, -1) if other.atoms else self

    def __mul__(self, times: int) -> "Formula":
        return self if times == 1 else _combined((), self.atoms, times)

    def __str__(self) -> str:
        return "".join(f"{element}{'' if n == 1 else n}" for element, n in self.atoms)


@lru_cache(maxsize=4096)
def _combined(first: _Atoms, second: _Atoms, times: int) -> Formula:
    """Compiling rules makes the same few sums thousands of times."""
    counts = dict(first)
    for element, count in second:
        counts[element] = counts.get(element, 0) + count * times
    return Formula.of(counts)


@lru_cache(maxsize=4096)
def parse_formula(text: str) -> Formula:
    if text == "H20":
        hint = "did you mean H2O, with the letter O?"
        raise TextError('"H20" has 20 hydrogens', "bad-formula", hint, 0, 3)
    counts: Counter[str] = Counter()
    position = 0
    while position < len(text):
        atom = _ATOM.match(text, position)
        if atom is None:
            hint = "write elements and counts, such as C2H8NO4P, C3D9N or [13C]2H4"
            raise TextError(f'"{text}" is not a formula', "bad-formula", hint, position, 1)
        element, digits = atom.groups()
        if element not in MASSES:
            message = f'"{text}" has the unknown element {element}'
            raise TextError(
                message, "bad-formula", suggest(element, MASSES), position, len(element)
            )
        if digits.startswith("0"):
            hint = "did you mean the letter O?"
            message = f'"{text}" has a count that starts with zero'
            raise TextError(message, "bad-formula", hint, atom.start(2), 1)
        counts[element] += int(digits or 1)
        position = atom.end()
    return Formula.of(counts)
