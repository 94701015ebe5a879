"""Groups coeluting peaks that are isotopologues of one ion."""

from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, pairs_near
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.isotopes import expected_ratio, expected_step
from fragrules.chem.tolerance import Tolerance

MAX_ISOTOPE = 5
CHARGES = (2, 1)
"""Tried in this order: a doubly charged ion also has a peak one unit up."""
TOO_LOW, TOO_HIGH = 0.25, 1.7


class Isotopes(NamedTuple):
    number: Ints
    """0 for a monoisotopic peak, 1 for M+1, ..."""
    parent: Ints
    """The monoisotopic peak's row."""
    charge: Ints
    """0 where no isotope shows it."""


def group_isotopes(
    mz: Floats, rt: Floats, height: Floats, tolerance: Tolerance, rt_width: float
) -> Isotopes:
    """A peak too tall to be only an isotope stays a feature of its own."""
    number, charge = np.zeros(len(mz), np.int8), np.zeros(len(mz), np.int8)
    parent = np.arange(len(mz))
    for z in CHARGES:
        step = mz + CARBON_13_SHIFT / z
        lighter, heavier = pairs_near(mz, rt, step, rt, tolerance.at(step), rt_width)
        ratio = height[heavier] / height[lighter]
        first_ratio = expected_ratio(mz[lighter] * z)
        free = (charge[lighter] == 0) & (charge[heavier] == 0) & (ratio <= TOO_HIGH * first_ratio)
        # An ion starts where a plausible M+1 follows, unless it is itself explained. Going by
        # rising m/z settles that, and each round settles one more step of every cluster.
        open_pairs = free
        for _ in range(MAX_ISOTOPE):
            is_heavier = np.zeros(len(mz), bool)
            is_heavier[heavier[open_pairs]] = True
            ready = open_pairs & ~is_heavier[lighter]
            n = number[lighter] + 1
            expected = expected_step(mz[lighter] * z, n)
            fits = (
                ready & (ratio <= TOO_HIGH * expected) & ((n > 1) | (ratio >= TOO_LOW * expected))
            )
            low, high = lighter[fits], heavier[fits]
            number[high], parent[high] = number[low] + 1, parent[low]
            charge[low] = charge[high] = z
            open_pairs = open_pairs & ~ready
    return Isotopes(number, parent, charge)
