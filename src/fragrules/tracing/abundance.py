"""Takes natural abundance out of measured isotopologues."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.formula import Formula
from fragrules.chem.isotopes import ISOTOPES, fine_structure

LABELS = {"13C": "C", "D": "H"}
SEPARATION = 1.66
"""Peaks further apart than this many widths at half height are measured apart."""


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


@lru_cache(maxsize=256)
def correction_matrix(ion: Formula, sites: int, tracer: Tracer) -> Floats:
    """Column j is what M+0 to M+`sites` measure of an ion with j atoms from the tracer."""
    own, natural = ion[tracer.element], ISOTOPES[tracer.element][0][1]
    others = np.zeros(sites + 1)
    for distance, share in fine_structure(ion - Formula.of({tracer.element: own})).items():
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
