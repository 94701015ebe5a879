"""Follows isotope clusters up the m/z axis, and takes each ion's isotopes from the peaks above."""

from typing import Any

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records, kernel, record_type
from fragrules.chem.formula import CARBON_13_SHIFT, parse_formula

MAX_ISOTOPE = 8
TOO_LOW, TOO_HIGH = 0.25, 1.7
"""Bounds on an M+1, as multiples of a typical lipid's."""
FEWEST_CARBONS, USUAL_CARBONS, MOST_CARBONS = 0.75, 0.95, 1.25
"""The same multiples for gangliosides, phospholipids and hydrocarbons."""
OXYGEN_18_PER_DALTON = 2.2e-5
UNIT_RESOLUTION = 0.05
"""Daltons. No accurate instrument needs so wide a tolerance."""
# Multiples of a predicted M+2 that: some formulas exceed, not even sulfur gives, no noise gives.
RAISED, TALL, CERTAIN = 1.1, 1.45, 2.0
DOUBLE_BOND_GAP = parse_formula("H2").mass - 2 * CARBON_13_SHIFT
"""How far the species with one double bond fewer lies above an M+2."""

# Given: `noise`, the relative error of `signal`; `ratio`, a typical lipid's M+1 to M+0; `scan`,
# 1 if its fragments are monoisotopic and -1 if they are an isotope's. The rest is found.
ISOTOPE_PEAK = record_type(
    mz="f8", signal="f8", noise="f8", ratio="f8", tolerance="f8", own_mz="f8", overlap="f8",
    parent="i8", below="i8", scan="i1", number="i1", charge="i1",
)  # fmt: skip


@kernel
def _predicted(low: Any, ahead: Floats, charge: int) -> float:
    """The isotope signal one step above `low`."""
    own = low.signal * (1 - low.overlap)
    return float(ahead[0] + own * USUAL_CARBONS * low.ratio * charge)


@kernel
def _pull(peak: Any, parent: Any, charge: int) -> float:
    """How far a peak lies from the parent's M+2 (0) towards the next species (1)."""
    return float(((peak.mz - parent.own_mz) * charge - 2 * CARBON_13_SHIFT) / DOUBLE_BOND_GAP)


@kernel
def _hides_an_ion(peak: Any, low: Any, parent: Any, predicted: float, charge: int) -> bool:
    noise = np.hypot(peak.noise, low.noise)
    if low.number == 0:
        # Only at unit resolution is it common for another lipid to lie under an M+1.
        is_coarse = peak.tolerance > UNIT_RESOLUTION
        limit = min(MOST_CARBONS * (1 + noise), TOO_HIGH) if is_coarse else TOO_HIGH
        return bool(peak.signal > limit * low.ratio * charge * low.signal)
    excess = peak.signal / predicted
    if low.number > 1 or excess > CERTAIN:
        return bool(excess > CERTAIN * (1 + 3 * noise * (low.number > 1)))
    is_pulled = _pull(peak, parent, charge) > 0.4 * (1 - 1 / excess)
    if excess > TALL * (1 + 3 * noise):
        return bool(is_pulled or peak.scan >= 0)
    return bool(excess > RAISED * (1 + noise) and is_pulled and peak.scan > 0)


@kernel
def _can_follow(peak: Any, low: Any, parent: Any, predicted: float, charge: int) -> bool:
    if peak.mz - low.mz - CARBON_13_SHIFT / charge > peak.tolerance:
        # Beyond the tolerance lies only an M+2 that has merged with the next species.
        own_share = 1 - predicted / peak.signal
        slack = peak.tolerance * charge / DOUBLE_BOND_GAP / 4
        return bool(low.number == 1 and _pull(peak, parent, charge) <= own_share + slack)
    if low.number > 0:
        return True
    is_chance = charge > 1 and peak.signal > TOO_HIGH * low.ratio * charge * low.signal
    return bool(peak.signal >= TOO_LOW * predicted and not is_chance)


@kernel
def _pulled_by(peak: Any, low: Any, parent: Any, charge: int) -> float:
    """A merged peak's m/z is the weighted mean of the isotope's and the hidden ion's."""
    pull, odds = _pull(peak, parent, charge), peak.overlap / (1 - peak.overlap)
    if low.number == 1 and 0 < pull < 1:
        return float(min(pull * odds, 1 - pull) * DOUBLE_BOND_GAP / charge)
    if peak.tolerance > UNIT_RESOLUTION:
        shift = (peak.mz - low.own_mz - CARBON_13_SHIFT / charge) * odds
        return float(min(max(shift, -peak.tolerance / 2), peak.tolerance / 2))
    return 0.0


@kernel
def _add_envelope(signal: float, first_ratio: float, mass: float, ahead: Floats) -> None:
    """Add M+2, M+3, ... of an ion: Poisson's law for 13C, and one 18O."""
    two_back, one_back = signal, signal * first_ratio
    for index in range(len(ahead)):
        carbon = one_back * first_ratio / (index + 2)
        ahead[index] += carbon + two_back * OXYGEN_18_PER_DALTON * mass
        two_back, one_back = one_back, carbon


@kernel
def _settle(peaks: Records, row: int, below: int, charge: int, ahead: Floats) -> None:
    """Decide whether the peak is only an isotope of the cluster below it, and pass on the rest."""
    peak, low = peaks[row], peaks[below]
    parent, predicted = peaks[low.parent], _predicted(low, ahead[below], charge)
    is_own = _hides_an_ion(peak, low, parent, predicted, charge)
    # What makes an isotope taller than predicted, such as sulfur, does so for the next ones too.
    scale = max(peak.signal / predicted, 1.0) if low.number > 0 and not is_own else 1.0
    for index in range(MAX_ISOTOPE - 1):
        ahead[row, index] = ahead[below, index + 1] * scale
    if low.number == 0:
        own, typical = low.signal * (1 - low.overlap), low.ratio * charge
        carbons = USUAL_CARBONS if is_own else (peak.signal - ahead[below, 0]) / own / typical
        carbons = min(max(carbons, FEWEST_CARBONS), MOST_CARBONS)
        _add_envelope(own, carbons * typical, low.mz * charge, ahead[row])
    peak.below = below
    if is_own:
        peak.overlap = min(predicted / peak.signal, 0.95)
        peak.own_mz += _pulled_by(peak, low, parent, charge)
    else:
        peak.overlap, peak.number, peak.parent = 1.0, low.number + 1, low.parent
        low.charge = peak.charge = charge


@kernel
def follow_clusters(peaks: Records, lighter: Ints, heavier: Ints, charge: int) -> None:
    """The pairs are one isotope step apart at `charge`, in rising m/z of the `heavier` peak."""
    ahead = np.zeros((len(peaks), MAX_ISOTOPE))  # what lighter ions put 1, 2, ... steps above
    below, most = -1, 0.0
    for pair in range(len(lighter)):
        row, low = heavier[pair], peaks[lighter[pair]]
        predicted = _predicted(low, ahead[lighter[pair]], charge)
        is_open = predicted > most and low.number < MAX_ISOTOPE
        if is_open and _can_follow(peaks[row], low, peaks[low.parent], predicted, charge):
            below, most = lighter[pair], predicted
        if pair + 1 == len(lighter) or heavier[pair + 1] != row:
            if below >= 0:
                _settle(peaks, row, below, charge, ahead)
            below, most = -1, 0.0
