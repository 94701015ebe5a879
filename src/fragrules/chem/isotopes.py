"""Natural isotopes: their abundances, the envelope of a formula, and estimates from a mass."""

from collections import defaultdict
from functools import cache, reduce

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.formula import CARBON_13_SHIFT, DEUTERIUM_SHIFT, Formula

CARBON_13_ABUNDANCE = 0.0107
# Each element's minor isotopes: distance from the monoisotopic mass, and abundance (IUPAC).
ISOTOPES: dict[str, list[tuple[float, float]]] = {
    "C": [(CARBON_13_SHIFT, CARBON_13_ABUNDANCE)],
    "H": [(DEUTERIUM_SHIFT, 0.000115)],
    "N": [(0.997035, 0.00364)],
    "O": [(1.004217, 0.00038), (2.004245, 0.00205)],
    "S": [(0.999388, 0.0075), (1.995796, 0.0425), (3.995010, 0.0001)],
    "Cl": [(1.997050, 0.2424)],
    "Br": [(1.997952, 0.4931)],
    "K": [(1.000292, 0.000117), (1.998119, 0.067302)],
    "Li": [(-1.000881, 0.0759)],
    "Si": [(0.999568, 0.04685), (1.996844, 0.03092)],
    "Ag": [(1.999664, 0.48161)],
    **{name: [] for name in ("F", "I", "Na", "P", "As", "D", "[13C]", "[15N]", "[18O]")},
}
MASS_PER_CARBON = 16.0
"""Typical of lipids. Each method's limits allow for the spread."""
HEAVY_ATOM_STEP = 0.06
"""What 18O and 34S add to the ratio of M+2 to M+1."""
NEGLIGIBLE = 1e-8


def _minor_isotopes(element: str) -> list[tuple[float, float]]:
    if element not in ISOTOPES:
        raise FragrulesError(f"the natural isotopes of {element} are not known to fragrules")
    return ISOTOPES[element]


def _combined(one: dict[float, float], other: dict[float, float]) -> dict[float, float]:
    grown: dict[float, float] = defaultdict(float)
    for distance, share in one.items():
        for step, chance in other.items():
            if share * chance > NEGLIGIBLE:
                grown[round(distance + step, 6)] += share * chance
    return grown


@cache
def _of_element(element: str, count: int) -> dict[float, float]:
    minor = _minor_isotopes(element)
    if count < 1:
        return {0.0: 1.0}
    if count == 1:
        return {0.0: 1 - sum(share for _, share in minor), **dict(minor)}
    return _combined(_of_element(element, count // 2), _of_element(element, count - count // 2))


def fine_structure(atoms: Formula) -> dict[float, float]:
    """The share of molecules at each distance from the monoisotopic mass."""
    return reduce(_combined, (_of_element(*own) for own in atoms.atoms), {0.0: 1.0})


def envelope(atoms: Formula, peaks: int) -> Floats:
    """The share of all molecules in M+0, M+1, ..., each at its nominal mass."""
    distances, shares = np.array([*fine_structure(atoms).items()]).T
    steps = np.rint(distances).astype(np.int64)
    return np.asarray(np.bincount(steps[steps >= 0], shares[steps >= 0], peaks)[:peaks], float)


def monoisotopic_share(atoms: Formula) -> float:
    return fine_structure(atoms).get(0.0, 0.0)


def carbon_step(carbons: Floats, n: int) -> Floats:
    """The ratio of M+n to M+(n-1) that 13C gives to a known number of carbons."""
    return CARBON_13_ABUNDANCE / (1 - CARBON_13_ABUNDANCE) * (carbons - n + 1) / n


def expected_ratio(mass: Floats) -> Floats:
    """The ratio of M+1 to M+0 of a lipid whose formula is unknown.

    By Poisson's law, M+n is this to the power of n, over n factorial.
    """
    return mass / MASS_PER_CARBON * CARBON_13_ABUNDANCE
