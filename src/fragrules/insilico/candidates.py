"""What templates and users' structures have in common: families of isomers to score."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from fragrules.base.arrays import Floats, Ints, pairs_within
from fragrules.chem.adduct import Adduct
from fragrules.chem.chain import Composition, Kind, total
from fragrules.chem.formula import Formula
from fragrules.chem.names import Chain, chain_name
from fragrules.insilico.fragments import Fragments
from fragrules.language.lipid_class import LipidClass
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes

_ONE_DOUBLE_BOND = Composition(double_bonds=1).code
_KIND_BITS: dict[Kind, int] = {"acyl": 0, "alkyl": 1 << 55, "alkenyl": 1 << 55, "base": 1 << 56}
_FIXED_BITS = 57


class Drawn(NamedTuple):
    """Isomers whose fragments differ only in the masses of their chains."""

    rows: Ints
    fragments: Fragments
    chains: tuple[Composition, ...]
    """The chains that `fragments` was drawn with."""
    chain_masses: Floats
    """What each isomer's chains weigh more than those."""


@dataclass(frozen=True, eq=False)
class Isomers:
    """The candidate structures of one sum composition."""

    lipid: LipidClass | None
    class_name: str | None
    species: str
    formula: Formula
    codes: Ints
    """One row an isomer, one column a chain. There is no column where chains are unknown."""
    keys: Ints
    """Equal for isomers of one name."""
    rare_chains: Ints
    drawn: list[Drawn]
    identifiers: Sequence[str] = ()
    names: Sequence[str] = ()
    """The user's names, for structures that have no shorthand."""

    def chains(self, row: int) -> list[Chain]:
        kinds = self.lipid.kinds if self.lipid and self.codes.shape[1] else ()
        return plain_chains(kinds, map(Composition.from_code, self.codes[row].tolist()))

    def name(self, row: int) -> str:
        if self.names:
            return self.names[row]
        if self.lipid is None or not self.codes.shape[1]:
            return self.species
        return isomer_name(self.lipid, [*map(Composition.from_code, self.codes[row].tolist())])


class Family(NamedTuple):
    """Isomers as one adduct, and the features whose precursor they fit."""

    isomers: Isomers
    adduct: Adduct
    rarity: float
    features: Ints


class Precursors(NamedTuple):
    """The features to search."""

    features: Ints
    mz: Floats
    width: Floats
    polarity: Ints
    charge: Ints

    @staticmethod
    def of(evidence: Evidence, features: Ints, width: Floats) -> "Precursors":
        mz, polarity, charge = evidence.features[features].select("mz", "polarity", "charge")
        return Precursors(features, mz.to_numpy(), width, polarity.to_numpy(), charge.to_numpy())

    def fitting(self, masses: Floats, adduct: Adduct) -> Iterator[tuple[int, Ints]]:
        """Each of the masses that fits any feature as this adduct, with those features."""
        charged = (self.charge == 0) | (self.charge == abs(adduct.charge))
        rows = np.flatnonzero((self.polarity == adduct.polarity) & charged)
        order = np.argsort(masses, kind="stable")
        row, found = pairs_within(adduct.mz(masses[order]), self.mz[rows], self.width[rows])
        by_mass = np.argsort(found, kind="stable")
        distinct, first = np.unique(found[by_mass], return_index=True)
        groups = np.split(self.features[rows[row[by_mass]]], first[1:])
        return zip(order[distinct].tolist(), groups, strict=False)


class Source(Protocol):
    """Where candidates come from."""

    notes: Notes

    def families(self, precursors: Precursors) -> Iterator[Family]: ...


def plain_chains(kinds: Sequence[Kind], chains: Iterable[Composition]) -> list[Chain]:
    """A P- chain as the O- chain of its formula, since the two give the same fragments."""
    return [
        ("alkyl", chain._replace(double_bonds=chain.double_bonds + 1))
        if kind == "alkenyl"
        else (kind, chain)
        for kind, chain in zip(kinds, chains, strict=True)
    ]


def isomer_name(lipid: LipidClass, chains: Sequence[Composition]) -> str:
    if len(chains) < 2 or lipid.spec.max_level == "species":
        return lipid.species_name(total(chains).code)
    if lipid.spec.name_pattern:
        return lipid.chain_name(chains, placed=False)
    plain = plain_chains(lipid.kinds, chains)
    # A base and its amide-bound chain cannot swap; no other position shows in the score.
    placed = len(chains) == 2 and lipid.kinds.count("base") == 1
    return chain_name(lipid.head, [plain[i] for i in lipid.name_order], placed) + lipid.spec.label


def plain_class(lipid: LipidClass, classes: Sequence[LipidClass]) -> str:
    """The name of the O- class for a P- class, if the rules have one."""
    kinds = tuple("alkyl" if kind == "alkenyl" else kind for kind in lipid.kinds)
    own = (lipid.head, lipid.spec.formula, kinds)
    twins = (
        other.name for other in classes if (other.head, other.spec.formula, other.kinds) == own
    )
    return lipid.name if kinds == lipid.kinds else next(twins, lipid.name)


def name_keys(lipid: LipidClass, codes: Ints) -> Ints:
    """One number for each row of chains, whatever their order."""
    marks = [_KIND_BITS[kind] + _ONE_DOUBLE_BOND * (kind == "alkenyl") for kind in lipid.kinds]
    marks = [
        mark + (pool.fixed << _FIXED_BITS) for mark, pool in zip(marks, lipid.pools, strict=True)
    ]
    keys = np.zeros(len(codes), np.int64)
    if lipid.spec.max_level == "species":
        return keys
    for column in np.sort(codes + np.array(marks, np.int64), axis=1).T:
        keys = keys * 0x5851F42D4C957F2D + column  # wraps around, as a hash may
    return keys
