"""A class with its chains, blocks and adducts looked up: what the engine compiles."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import TextError
from fragrules.base.located import Fields
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import (
    ESTER,
    FIELD_BITS,
    FIELD_MASK,
    NO_LABEL,
    PREFIX,
    ChainRange,
    Composition,
    Kind,
    linkage,
    total,
)
from fragrules.chem.formula import Formula
from fragrules.chem.names import ParsedName, chain_name, ether_prefix, outer_label, species_name
from fragrules.language.label_sites import SiteLabel
from fragrules.language.model import ClassFile, PinnedAdduct

MAX_COMBINATIONS = 20_000_000
_UNIT_MASSES = [Composition(*row).formula.mass for row in np.eye(5, dtype=int).tolist()]


class Block(NamedTuple):
    formula: Formula
    """Everything but the chains' CnH(2n-2d)Ox."""
    kinds: tuple[Kind, ...]


@dataclass(frozen=True, eq=False)
class Pool:
    """The chains that one position may hold, as sorted codes."""

    kind: Kind
    codes: Ints
    rare: Ints
    fixed: int = 0
    """The position, counted from 1, if a chain there makes another lipid than it does elsewhere."""

    def chains(self) -> list[Composition]:
        return [Composition.from_code(code) for code in self.codes.tolist()]

    @cached_property
    def oxygens(self) -> set[int]:
        return set(code_field(self.codes, 2).tolist())


class Species(NamedTuple):
    """The sum compositions of a class. A named compound's code is its place in the file."""

    codes: Ints
    core_masses: Floats
    """The mass that the chains, or the compound, add to the class's block."""
    rare_chains: Ints
    """The fewest rare chains that make the sum."""


def code_field(codes: Ints, place: int) -> Ints:
    """Carbons (0), double bonds (1), oxygens (2), deuterium (3) or 13C (4) of each code."""
    return (codes >> (FIELD_BITS * place)) & FIELD_MASK


def within(limits: Sequence[ChainRange], codes: Ints) -> Bools:
    """Which codes lie in one of the ranges."""
    counts = [code_field(codes, place) for place in range(3)]
    kept = np.zeros(len(codes), bool)
    for limit in limits:
        inside = np.ones(len(codes), bool)
        spans = (limit.carbons, limit.double_bonds, limit.oxygens)
        for count, span in zip(counts, spans, strict=True):
            inside &= (count >= span[0]) & (count <= span[-1])
            inside &= (count - span[0]) % span.step == 0
        kept |= inside
    return kept


def core_masses(codes: Ints) -> Floats:
    return np.sum([code_field(codes, i) * mass for i, mass in enumerate(_UNIT_MASSES)], axis=0)  # type: ignore[no-any-return]


@lru_cache(maxsize=512)
def sums_of(pools: tuple[Pool, ...]) -> tuple[Ints, Ints]:
    """Each sum of one chain from every pool, and the fewest rare chains that make it."""
    if len(pools) == 1:
        return pools[0].codes, pools[0].rare
    codes, rare = sums_of(pools[:-1])
    if len(codes) * len(pools[-1].codes) > MAX_COMBINATIONS:
        raise TextError("the chains give too many sums", "limit", "narrow their ranges")
    # With the count of rare chains in the low bits, sorting puts each sum's least count first.
    both = np.add.outer(codes * 8 + rare, pools[-1].codes * 8 + pools[-1].rare).ravel()
    both.sort()
    both = both[np.diff(both >> 3, prepend=-1) > 0]
    return both >> 3, both & 7


@dataclass(frozen=True, eq=False)
class LipidClass:
    spec: ClassFile
    source: Fields
    """The file's YAML, for placing diagnostics."""
    pools: tuple[Pool, ...]
    blocks: Mapping[str, Block]
    pinned: Mapping[str, PinnedAdduct]
    all_isomers: bool
    site_label: SiteLabel | None = None
    """On a copy for internal standards: their label outside the chains."""
    only: Species | None = None
    """On a copy for internal standards: their sum compositions."""

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def head(self) -> str:
        return self.spec.shorthand or self.spec.name

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(pool.kind for pool in self.pools)

    @cached_property
    def backbone(self) -> Formula:
        plain = self.spec.formula - self.spec.minus + linkage(self.kinds)
        return plain + self.site_label.atoms() if self.site_label else plain

    @property
    def label(self) -> Composition:
        return self.site_label.label if self.site_label else NO_LABEL

    @cached_property
    def species(self) -> Species:
        if self.only is not None:
            return self.only
        if not self.pools:
            masses = np.array([formula.mass for formula in self.spec.compounds.values()])
            return Species(np.arange(len(masses)), masses, np.zeros(len(masses), np.int64))
        codes, rare = sums_of(self.pools)
        if self.spec.totals:
            kept = within(self.spec.totals, codes)
            codes, rare = codes[kept], rare[kept]
        if extra := sorted({total(s).code for s in self.spec.standards} - set(codes.tolist())):
            codes, rare = np.append(codes, extra), np.append(rare, [1] * len(extra))
        return Species(codes, core_masses(codes), rare)

    def core_formula(self, code: int) -> Formula:
        if self.pools:
            return Composition.from_code(code).formula
        return list(self.spec.compounds.values())[code]

    def formula(self, code: int) -> Formula:
        return self.backbone + self.core_formula(code)

    @cached_property
    def formula_text(self) -> Callable[[int], str]:
        """Many names share a sum composition, so each one's formula is written once."""
        return cache(lambda code: str(self.formula(code)))

    def species_name(self, code: int) -> str:
        if not self.pools:
            compound = list(self.spec.compounds)[code]
            return f"{self.head} {compound}{self.label.label_text}{self.spec.label}"
        summed = Composition.from_code(code + self.label.code + self.spec.esters * ESTER.code)
        if self.spec.name_pattern and len(self.pools) == 1:
            body = self.spec.name_pattern.write([(self.kinds[0], summed)], False)
            return f"{self.head} {body}{self.spec.label}"
        return species_name(self.head, self.kinds, summed) + self.spec.label

    def chain_name(self, chains: Sequence[Composition], placed: bool) -> str:
        """`chains` are in the order of the class's positions."""
        pairs = list(zip(self.kinds, chains, strict=True))
        label = outer_label(self.label, len(pairs)) + self.spec.label
        if self.spec.name_pattern:
            return f"{self.head} {self.spec.name_pattern.write(pairs, placed)}{label}"
        return chain_name(self.head, [pairs[i] for i in self.name_order], placed) + label

    def chains_in(self, name: ParsedName) -> Iterator[tuple[Composition, ...]]:
        """Each way to put a name's chains at the positions of their kinds."""
        if self.spec.name_pattern:
            yield from self.spec.name_pattern.read(name.bare_body, self.kinds)
        elif len(name.chains) == len(self.pools) and "(FA " not in name.body:
            for order in [tuple(self.name_order)] if name.placed else permutations(self.name_order):
                written = [order.index(position) for position in range(len(order))]
                if [name.prefixes[i] for i in written] == [PREFIX[kind] for kind in self.kinds]:
                    yield tuple(name.chains[i] for i in written)

    def allows(self, chains: Sequence[Composition]) -> bool:
        pooled = all(c.code in pool.codes for c, pool in zip(chains, self.pools, strict=True))
        listed = any(sorted(chains) == sorted(own) for own in self.spec.standards)
        return (pooled or listed) and total(chains).code in self.species.codes

    def sum_in(self, name: ParsedName) -> int | None:
        """The code of a name that is a sum composition of this class's kinds of chain."""
        if len(name.chains) != 1 or (self.spec.name_pattern and len(self.pools) == 1):
            return None
        (prefix,), (summed,) = name.prefixes, name.chains
        vinyl_ethers = self.kinds.count("alkenyl")
        if vinyl_ethers and prefix == ether_prefix(self.kinds).replace("O", "P"):
            vinyl_ethers = 0
        elif prefix != ether_prefix(self.kinds):
            return None
        double_bonds = summed.double_bonds - vinyl_ethers - self.spec.esters
        own = summed._replace(double_bonds=double_bonds, oxygens=summed.oxygens - self.spec.esters)
        return own.code if min(own) >= 0 else None

    @cached_property
    def name_order(self) -> list[int]:
        return [int(p[2]) - 1 for p in self.spec.name_order] or list(range(len(self.pools)))

    def adduct(self, text: str) -> Adduct:
        """An adduct by the rule set's own table, or else by its formula."""
        if (pin := self.pinned.get(text)) is None:
            return parse_adduct(text)
        written = parse_adduct(f"[{pin.means or text}]+")
        return replace(written, molecules=pin.molecules, charge=pin.charge, shift=pin.shift)

    def precursor_adduct(self, text: str) -> Adduct:
        adduct = self.adduct(text)
        if adduct.charge == 0:
            hint = f'state it, in quotes: "[{text}]+" or "[{text}]-"'
            raise TextError(f'"{text}" has no charge', "unknown-adduct", hint)
        if self.site_label is None:
            return adduct
        gone = self.site_label.leaving_with(adduct.change)
        return replace(adduct, change=adduct.change - gone, shift=adduct.shift - gone.mass)
