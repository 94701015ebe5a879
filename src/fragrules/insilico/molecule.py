"""Molecules as plain graphs, read from SMILES so that class templates need no RDKit."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from fragrules.base.errors import TextError
from fragrules.chem.formula import MASSES, Formula
from fragrules.language.fragmentation import BOND_ORDERS

AROMATIC = 0
_VALENCES = {
    "B": (3,), "C": (4,), "N": (3, 5), "O": (2,), "P": (3, 5), "S": (2, 4, 6),
    "F": (1,), "Cl": (1,), "Br": (1,), "I": (1,),
}  # fmt: skip
_ATOM = (
    r"(?P<bare>Cl|Br|[BCNOPSFIcnops])|\[(?P<isotope>\d*)(?P<symbol>[A-Z][a-z]?|[a-z]{1,2})@*"
    r"(?P<hydrogens>H\d?)?(?P<charge>[+-]\d|\+*|-*)(?::\d+)?\]"
)
_TOKEN = re.compile(rf"{_ATOM}|(?P<ring>\d|%\d\d)|(?P<mark>.)")


@dataclass
class Atom:
    element: str
    """As in formulas, so an isotope is `D` or `[13C]`."""
    aromatic: bool
    hydrogens: int | None
    charge: int = 0

    @property
    def symbol(self) -> str:
        """The element whatever its isotope."""
        return self.element.strip("[]0123456789")


class Bond(NamedTuple):
    one: int
    other: int
    order: int


@dataclass
class Molecule:
    atoms: list[Atom] = field(default_factory=list)
    bonds: list[Bond] = field(default_factory=list)

    @cached_property
    def degrees(self) -> Counter[int]:
        """How many bonds each atom has."""
        return Counter(atom for bond in self.bonds for atom in bond[:2])

    @property
    def formula(self) -> Formula:
        """Of the neutral form: a cation counts as protonated, an anion as deprotonated."""
        counts = Counter(atom.element for atom in self.atoms)
        counts["H"] += sum((atom.hydrogens or 0) - atom.charge for atom in self.atoms)
        return Formula.of(counts)


def count_atoms(smiles: str) -> int:
    """Also for the start of a SMILES, where it gives the number of the atom that follows."""
    return sum(1 for _ in re.finditer(_ATOM, smiles))


def _atom(token: re.Match[str]) -> Atom:
    if bare := token["bare"]:
        return Atom(bare.capitalize(), bare.islower(), None)
    element = token["symbol"].capitalize()
    if token["isotope"]:
        element = f"[{token['isotope']}{element}]".replace("[2H]", "D")
    if element not in MASSES:
        raise TextError(f"no mass is known for {element}", "bad-smiles")
    hydrogens = int(token["hydrogens"][1:] or 1) if token["hydrogens"] else 0
    sign = token["charge"]
    charge = int(sign) if sign[-1:].isdigit() else sign.count("+") - sign.count("-")
    return Atom(element, token["symbol"].islower(), hydrogens, charge)


def _fill_hydrogens(molecule: Molecule) -> None:
    used = [int(atom.aromatic) for atom in molecule.atoms]
    for one, other, order in molecule.bonds:
        used[one] += order or 1
        used[other] += order or 1
    for atom, count in zip(molecule.atoms, used, strict=True):
        if atom.hydrogens is None:
            valences = _VALENCES[atom.element][: 1 if atom.aromatic else None]
            atom.hydrogens = next((v - count for v in valences if v >= count), 0)


def parse_smiles(smiles: str) -> Molecule:
    """One connected molecule. Stereochemistry is ignored."""
    molecule = Molecule()
    last: int | None = None
    order: int | None = None
    branches: list[int] = []
    rings: dict[str, tuple[int, int | None]] = {}

    def join(one: int, other: int, stated: int | None) -> None:
        aromatic = molecule.atoms[one].aromatic and molecule.atoms[other].aromatic
        molecule.bonds.append(Bond(one, other, stated or (AROMATIC if aromatic else 1)))

    for token in _TOKEN.finditer(smiles):
        mark, ring = token["mark"], token["ring"]
        if not (mark or ring):
            molecule.atoms.append(_atom(token))
            if last is not None:
                join(last, len(molecule.atoms) - 1, order)
            last, order = len(molecule.atoms) - 1, None
        elif ring and last is not None:
            if ring in rings:
                opened, stated = rings.pop(ring)
                join(opened, last, order or stated)
            else:
                rings[ring] = (last, order)
            order = None
        elif mark in BOND_ORDERS:
            order = BOND_ORDERS[mark]
        elif mark == "(" and last is not None:
            branches.append(last)
        elif mark == ")" and branches:
            last = branches.pop()
        elif mark not in ("/", "\\", ":"):
            raise TextError(f'unexpected "{token[0]}" in the SMILES', "bad-smiles")
    if branches or rings or last is None:
        raise TextError("the SMILES leaves a branch or a ring open", "bad-smiles")
    _fill_hydrogens(molecule)
    return molecule
