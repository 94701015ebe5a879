"""Which formula a mass may be."""

import re
from collections.abc import Mapping
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from fragrules.chem.formula import MASSES, Formula

_IN_DIFFERENCES = {
    "C": range(-12, 13), "N": range(-2, 3), "O": range(-6, 7), "P": range(-1, 2),
    "S": range(-1, 2), "Na": range(-1, 2), "K": range(-1, 2),
}  # fmt: skip
_MOST_EXCHANGED = 2
"""Atoms other than hydrogen. With more, something fits any mass."""
_MOST_HYDROGENS = 8
_BONDS_GAINED = {"C": 2, "Si": 2, "N": 1, "P": 1, "B": 1, "As": 1, "O": 0, "S": 0, "Se": 0}

_Counts = NDArray[np.int64]


def _spare_hydrogens(counts: Mapping[str, _Counts]) -> _Counts:
    """How many more the atoms could bind, as a saturated neutral molecule."""
    spare = np.full(len(counts["H"]), 2)
    for element, count in counts.items():
        spare += count * _BONDS_GAINED.get(element.strip("[]0123456789"), -1)
    return spare


@cache
def _skeletons() -> _Counts:
    rows = np.array(list(product(*_IN_DIFFERENCES.values())), np.int64)
    return rows.compress((rows >= 0).all(axis=1) | (np.abs(rows).sum(axis=1) <= _MOST_EXCHANGED), 0)


def simplest_difference(mass: float, tolerance: float) -> str | None:
    """Such as `H2O`, or `Na in place of H`, for a mass above zero."""
    rows = _skeletons()
    rest = mass - rows @ [MASSES[element] for element in _IN_DIFFERENCES]
    hydrogens = np.rint(rest / MASSES["H"]).astype(np.int64)
    error, size = np.abs(rest - hydrogens * MASSES["H"]), np.abs(rows).sum(axis=1)
    counts = dict(zip(_IN_DIFFERENCES, rows.T, strict=True)) | {"H": hydrogens}
    is_group = (rows >= 0).all(axis=1) & (hydrogens >= 0) & (_spare_hydrogens(counts) >= -1)
    is_group &= (hydrogens >= counts["C"]) & (size - counts["C"] <= counts["C"] + 5)
    is_exchange = (size <= _MOST_EXCHANGED) & (np.abs(hydrogens) <= _MOST_HYDROGENS)
    fitting = np.flatnonzero((error <= tolerance) & (is_group | is_exchange))
    if not len(fitting):
        return None
    unusual = sum(np.abs(counts[element]) for element in ("S", "Na", "K"))
    best = fitting[np.argmin((size + 2 * unusual + 4 * error / tolerance)[fitting])]
    gained, lost = (
        Formula.of({element: max(sign * int(own[best]), 0) for element, own in counts.items()})
        for sign in (1, -1)
    )
    text = f"{gained} in place of {lost}" if lost.atoms else str(gained)
    return re.sub(r"^H(\d)N$", r"NH\1", text) or None


def nearest_part(mass: float, whole: Formula, is_ion: bool) -> tuple[Formula, float] | None:
    """The even-electron ion or molecule, from these atoms, that is nearest, and how far it is."""
    limits = {e: min(n, int(mass / MASSES[e]) + 1) for e, n in whole.atoms if e != "H" and n > 0}
    if not limits or np.prod([n + 1.0 for n in limits.values()]) > 1e6:
        return None
    rows = np.indices([n + 1 for n in limits.values()]).reshape(len(limits), -1).T
    rest = mass - rows @ [MASSES[element] for element in limits]
    hydrogens = np.rint(rest / MASSES["H"]).astype(np.int64)
    counts = dict(zip(limits, rows.T, strict=True)) | {"H": hydrogens}
    spare, error = _spare_hydrogens(counts), np.abs(rest - hydrogens * MASSES["H"])
    is_sound = (hydrogens >= 0) & (spare >= -2) & (2 * hydrogens >= counts.get("C", 0) - 2)
    # Radicals are few, so only one that is typed exactly is believed.
    is_sound &= (spare % 2 == is_ion) | (error < 2e-4)
    if not is_sound.any():
        return None
    best = np.flatnonzero(is_sound)[np.argmin(error[is_sound])]
    return Formula.of({e: int(own[best]) for e, own in counts.items()}), float(error[best])
