"""Many formulas at once, as rows of atom counts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.chem.formula import MASSES, Formula

_VALENCES = {
    "C": 4, "[13C]": 4, "Si": 4, "N": 3, "[15N]": 3, "P": 3, "B": 3, "As": 3,
    "O": 2, "[18O]": 2, "S": 2, "Se": 2, "Mg": 2, "Ca": 2,
}  # fmt: skip


def half_bonds(formula: Formula) -> int:
    """Twice the rings and double bonds. Odd for a singly charged ion that is no radical."""
    return 2 + sum((_VALENCES.get(element, 1) - 2) * count for element, count in formula.atoms)


@dataclass(frozen=True)
class Formulas:
    counts: dict[str, Ints]
    half_bonds: Ints

    @staticmethod
    def within(limits: Mapping[str, range], unsaturation: range) -> "Formulas":
        """Every combination of the heavy atoms, with the hydrogens that give these half bonds."""
        axes = np.meshgrid(*map(np.array, (*limits.values(), unsaturation)), indexing="ij")
        *heavy, halves = (axis.ravel().astype(np.int64) for axis in axes)
        counts = dict(zip(limits, heavy, strict=True))
        bonds = sum((_VALENCES.get(element, 1) - 2) * n for element, n in counts.items())
        return Formulas(counts | {"H": 2 + bonds - halves}, halves)

    def __getitem__(self, element: str) -> Ints:
        return self.counts.get(element, np.zeros_like(self.half_bonds))

    def take(self, rows: Ints | Bools) -> "Formulas":
        return Formulas({e: n[rows] for e, n in self.counts.items()}, self.half_bonds[rows])

    def masses(self) -> Floats:
        return np.asarray(sum(MASSES[element] * n for element, n in self.counts.items()))

    def formula(self, row: int) -> Formula:
        return Formula.of({element: int(n[row]) for element, n in self.counts.items()})
