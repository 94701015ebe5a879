"""Chooses among mixtures of chain sets that hold the same chains, by the heights of their ions."""

from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, kernel

# Misfits are shares of the chains' signal. Ions that are a third off, as the position and double
# bonds of a chain make them, leave about 0.03.
NEEDED, CLEARLY_BETTER = 0.02, 0.05
MOST_SETS = 8
"""A larger mixture has about as many sets as chains, and fits any heights."""
SWEEPS = 20


class Mixture(NamedTuple):
    chains: Ints
    """For each set and position, an index of `signals`."""
    rare: Ints
    signals: Floats
    floor: float
    """A weaker chain need not be explained."""


@kernel
def _misfit(mixture: Mixture, members: Ints) -> float:
    """What non-negative amounts of the sets leave of the signals. A member of -1 is left out."""
    chains, signals = mixture.chains, mixture.signals
    residual, amounts = signals.copy(), np.zeros(len(members))
    for _ in range(SWEEPS):
        for place in range(len(members)):
            row, pull, stiffness = members[place], 0.0, 1e-30
            for slot in range(chains.shape[1] if row >= 0 else 0):
                chain = chains[row, slot]
                if signals[chain] > 0:
                    pull += residual[chain] / signals[chain]
                    for other in range(chains.shape[1]):
                        stiffness += (chains[row, other] == chain) / signals[chain]
            change = max(pull / stiffness, -amounts[place])
            amounts[place] += change
            for slot in range(chains.shape[1]):
                residual[chains[row, slot]] -= change
    left = total = 0.0
    for chain in range(len(signals)):
        if signals[chain] > 0:
            left, total = left + residual[chain] ** 2 / signals[chain], total + signals[chain]
    return left / total


@kernel
def _covers(mixture: Mixture, members: Ints, row: int) -> bool:
    """Whether the members hold every chain of the set `row` that must be explained."""
    chains = mixture.chains
    for slot in range(chains.shape[1]):
        is_held = mixture.signals[chains[row, slot]] < mixture.floor
        for member in members:
            for other in range(chains.shape[1] if member >= 0 else 0):
                is_held = is_held or chains[member, other] == chains[row, slot]
        if not is_held:
            return False
    return True


@kernel
def _best_stand_in(mixture: Mixture, members: Ints, place: int) -> tuple[int, float]:
    """The other set, no rarer, that fits best in a member's place; and the misfit with it."""
    own, best, least = members[place], -1, np.inf
    for row in range(len(mixture.chains)):
        is_open = row != own and mixture.rare[row] <= mixture.rare[own]
        for other in range(len(members)):
            is_open = is_open and (other == place or members[other] != row)
        members[place] = row
        if is_open and _covers(mixture, members, own):
            misfit = _misfit(mixture, members)
            if misfit < least:
                best, least = row, misfit
    members[place] = own
    return best, least


@kernel
def fewest_sets(mixture: Mixture, members: Ints, is_ambiguous: Bools) -> None:
    """Exchange members for sets that fit clearly better, and set to -1 those that are not needed.

    A member is ambiguous if another set does about as well in its place.
    """
    misfit = _misfit(mixture, members)
    for place in range(len(members)):
        row, with_other = _best_stand_in(mixture, members, place)
        if with_other < misfit - CLEARLY_BETTER:
            members[place], misfit = row, with_other
    for place in range(len(members) - 1, -1, -1):
        own, members[place] = members[place], -1
        if not _covers(mixture, members, own) or _misfit(mixture, members) > misfit + NEEDED:
            members[place] = own
    misfit = _misfit(mixture, members)
    for place in range(len(members)):
        if members[place] >= 0:
            with_other = _best_stand_in(mixture, members, place)[1]
            is_ambiguous[members[place]] = with_other < misfit + CLEARLY_BETTER
