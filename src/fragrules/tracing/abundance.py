"""Natural isotope abundance, and how to take it out of measured isotopologues."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.formula import CARBON_13_ABUNDANCE, CARBON_13_SHIFT, DEUTERIUM_SHIFT, Formula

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
LABELS = {"13C": "C", "D": "H"}
SEPARATION = 1.66
"""Peaks further apart than this many widths at half height are measured apart."""
NEGLIGIBLE = 1e-8


@dataclass(frozen=True)
class Tracer:
    label: str
    purity: float = 1.0
    resolution: float | None = None
    """Resolving power at the lipids' m/z; None if all isotopes of a nominal mass are one peak."""

    @property
    def element(self) -> str:
        return LABELS[self.label]

    @property
    def shift(self) -> float:
        return ISOTOPES[self.element][0][0]

    def merges(self, mass: float) -> float:
        """The largest difference in mass that goes unseen."""
        return SEPARATION * mass / self.resolution if self.resolution else 0.5


def _binomial(count: int, share: float) -> Floats:
    heavy = np.arange(count + 1)
    ways = np.array([math.comb(count, k) for k in range(count + 1)], np.float64)
    return np.asarray(ways * share**heavy * (1 - share) ** (count - heavy))


def _fine_structure(atoms: Formula) -> dict[float, float]:
    """The share of molecules at each distance from the monoisotopic mass."""
    shares = {0.0: 1.0}
    for element, count in atoms.atoms:
        if element not in ISOTOPES:
            raise FragrulesError(f"the natural isotopes of {element} are not known to fragrules")
        minor = ISOTOPES[element]
        steps = [(0.0, 1 - sum(share for _, share in minor)), *minor]
        for _ in range(count if minor else 0):
            grown: dict[float, float] = defaultdict(float)
            for distance, share in shares.items():
                for step, chance in steps:
                    if share * chance > NEGLIGIBLE:
                        grown[round(distance + step, 6)] += share * chance
            shares = grown
    return shares


@lru_cache(maxsize=256)
def correction_matrix(ion: Formula, sites: int, tracer: Tracer) -> Floats:
    """Column j is what M+0 to M+`sites` measure of an ion with j atoms from the tracer."""
    own, natural = ion[tracer.element], ISOTOPES[tracer.element][0][1]
    others = np.zeros(sites + 1)
    for distance, share in _fine_structure(ion - Formula.of({tracer.element: own})).items():
        steps = round(distance / tracer.shift)
        if 0 <= steps <= sites and abs(distance - steps * tracer.shift) <= tracer.merges(ion.mass):
            others[steps] += share
    columns = (
        np.convolve(np.convolve(_binomial(j, tracer.purity), _binomial(own - j, natural)), others)
        for j in range(sites + 1)
    )
    return np.stack([column[: sites + 1] for column in columns], axis=1)


def corrected_shares(measured: Floats, matrix: Floats) -> tuple[Floats, float]:
    """The share of molecules with each number of labels, and the share of signal left unexplained.

    Solved by non-negative least squares, since a plain inverse turns noise into negative shares.
    """
    from scipy.optimize import nnls  # slow to import, and every worker imports this module

    if not measured.sum() > 0:
        return np.full(len(measured), np.nan), np.nan
    fractions = measured / measured.sum()
    shares, _ = nnls(matrix, fractions, maxiter=50 * len(measured))
    return shares / shares.sum(), float(np.abs(matrix @ shares - fractions).sum())


def make_tracer(label: str, purity: float, resolution: float | None) -> Tracer:
    name = {"2H": "D", "C13": "13C"}.get(label.upper(), label.upper())
    if name not in LABELS:
        raise FragrulesError(f'the label must be 13C or D, not "{label}"', "bad-setting")
    if not 0.5 <= purity <= 1:
        raise FragrulesError(f"purity is a share from 0.5 to 1, not {purity}", "bad-setting")
    if resolution is not None and not resolution >= 100:
        raise FragrulesError(f"a resolution of {resolution} is too low", "bad-setting")
    return Tracer(name, purity, resolution)
