"""Breaks a molecule's bonds.

Atoms that unbreakable bonds hold together form a group, so a lipid has a few dozen groups at
most. A fragment is a connected set of groups, and all lipids of one class share those sets.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges
from fragrules.base.errors import TextError
from fragrules.chem.formula import MASSES, Formula
from fragrules.insilico.molecule import Molecule
from fragrules.language.fragmentation import Parameters

MAX_BREAKABLE_BONDS = 100


class _Link(NamedTuple):
    """A breakable bond between two groups."""

    one: int
    other: int
    energy: float
    taken: int
    """The hydrogens that go to `one` when it breaks."""


@dataclass(frozen=True, eq=False)
class Fragments:
    """A molecule's neutral fragments, by the chains that they hold and then by mass."""

    starts: Ints
    """Where the fragments of each set of chains start; bit i of a set stands for chain i."""
    mass: Floats
    energy: Floats
    weight: Floats
    """The energy's factor in the score."""
    broken: Ints
    shift: Ints
    """The hydrogens gained or lost."""
    is_usual: Bools
    """Whether that is the shift which its broken bonds lead to expect."""
    elements: tuple[str, ...]
    atoms: Ints

    def formula(self, row: int) -> Formula:
        return Formula.of(dict(zip(self.elements, self.atoms[row].tolist(), strict=True)))


def connected_parts(count: int, pairs: Sequence[tuple[int, int]]) -> list[int]:
    """The part of each of `count` nodes, numbered in order of appearance."""
    parent = list(range(count))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = node = parent[parent[node]]
        return node

    for one, other in pairs:
        low, high = sorted((root(one), root(other)))
        parent[high] = low
    numbers: dict[int, int] = {}
    return [numbers.setdefault(root(node), len(numbers)) for node in range(count)]


def _contract(molecule: Molecule, parameters: Parameters) -> tuple[list[int], list[_Link]]:
    """Each atom's group, and the bonds between groups."""
    fixed, links = [], []
    for one, other, order in molecule.bonds:
        symbols = molecule.atoms[one].symbol, molecule.atoms[other].symbol
        if (energy := parameters.bond_energy(*symbols, order)) is None:
            fixed.append((one, other))
        else:
            links.append(_Link(one, other, energy, order * parameters.hydrogens_taken(*symbols)))
    group = connected_parts(len(molecule.atoms), fixed)
    links = [link._replace(one=group[link.one], other=group[link.other]) for link in links]
    return group, [link for link in links if link.one != link.other]


@lru_cache(maxsize=1024)
def _connected_sets(count: int, pairs: tuple[tuple[int, int], ...], depth: int) -> Bools:
    """One row for each connected set of groups that at most `depth` bonds tie to the rest."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    found: list[int] = []

    def grow(inside: int, outside: int, waiting: list[int], broken: int) -> None:
        """`waiting` has the far group of each bond that leaves the set and is still undecided."""
        while waiting and broken <= depth:
            group = waiting[-1]
            rest = [other for other in waiting if other != group]
            if broken < depth:
                grow(inside, outside | 1 << group, rest, broken + len(waiting) - len(rest))
            inside |= 1 << group
            broken += sum(outside >> other & 1 for other in neighbours[group])
            waiting = rest + [o for o in neighbours[group] if not (inside | outside) >> o & 1]
        if broken <= depth:
            found.append(inside)

    for first in range(count):  # each set is grown from its lowest group
        later = [other for other in neighbours[first] if other > first]
        grow(1 << first, (1 << first) - 1, later, len(neighbours[first]) - len(later))
    width = (count + 7) // 8
    packed = np.frombuffer(b"".join(bits.to_bytes(width, "little") for bits in found), np.uint8)
    return np.unpackbits(packed.reshape(-1, width), 1, count, "little").astype(bool)


def _distinct(keys: Ints, energy: Floats) -> Ints:
    """The row of least energy for each key, in the order of the keys."""
    order = np.lexsort((energy, keys))
    return order[np.flatnonzero(np.diff(keys[order], prepend=-1))]


def fragment(molecule: Molecule, anchors: Sequence[int], parameters: Parameters) -> Fragments:
    """`anchors` has one atom of each chain."""
    group, links = _contract(molecule, parameters)
    if len(links) > MAX_BREAKABLE_BONDS:
        message = f"{len(links)} bonds can break; the limit is {MAX_BREAKABLE_BONDS}"
        raise TextError(message, "limit")
    elements = ("H", *sorted({atom.element for atom in molecule.atoms} - {"H"}))
    composition = np.zeros((max(group) + 1, len(elements)), np.int64)
    for atom, own in zip(molecule.atoms, group, strict=True):
        composition[own, elements.index(atom.element)] += 1
        composition[own, 0] += (atom.hydrogens or 0) - atom.charge

    inside = _connected_sets(len(composition), tuple(x[:2] for x in links), parameters.depth)
    one, other, energies, taken = np.array(links, np.float64).reshape(-1, 4).T
    side = inside[:, one.astype(int)].astype(np.int64) - inside[:, other.astype(int)]
    broken, usual = np.abs(side).sum(axis=1), side @ taken.astype(np.int64)
    bond_energy = np.where(broken, np.abs(side) @ energies, parameters.adduct_loss_energy)
    chains = inside[:, [group[atom] for atom in anchors]] @ (1 << np.arange(len(anchors)))

    reach = np.maximum(broken, np.abs(usual))
    rows, shift = expand_ranges(-reach, reach + 1)
    atoms = (inside @ composition)[rows]
    atoms[:, 0] += shift
    energy = bond_energy[rows] + parameters.hydrogen_shift_energy * np.abs(shift - usual[rows])
    mass = atoms @ np.array([MASSES[element] for element in elements])
    possible = np.flatnonzero(atoms[:, 0] >= 0)
    keys = (chains[rows] << 40) + np.rint(mass * 1e6).astype(np.int64)
    kept = possible[_distinct(keys[possible], energy[possible])]
    return Fragments(
        np.searchsorted(chains[rows[kept]], np.arange(2 ** len(anchors) + 1)),
        mass[kept],
        energy[kept],
        energy[kept] ** -parameters.exponents.energy,
        broken[rows[kept]].astype(np.int8),
        shift[kept].astype(np.int8),
        shift[kept] == usual[rows[kept]],
        elements,
        atoms[kept].astype(np.int16),
    )
