"""Chains, their sums, and ranges of them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, Self

from fragrules.base.errors import TextError
from fragrules.chem.formula import Formula

Kind = Literal["acyl", "alkyl", "alkenyl", "base"]

# What each kind adds to the CnH(2n-2d)Ox that all chains share.
LINKAGE: dict[Kind, Formula] = {
    "acyl": Formula.of({"H": -2, "O": 1}),
    "alkyl": Formula(),
    "alkenyl": Formula.of({"H": -2}),
    "base": Formula.of({"H": 3, "N": 1}),
}
PREFIX: dict[Kind, str] = {"acyl": "", "alkyl": "O-", "alkenyl": "P-", "base": ""}

MAX_CARBONS, MAX_DOUBLE_BONDS, MAX_OXYGENS = 250, 60, 24
FIELD_BITS = 10
FIELD_MASK = (1 << FIELD_BITS) - 1

_CHAIN = re.compile(
    r"(\d{1,3}):(\d{1,2})(;(\d?)O(\d?))?(?:\((?:d(\d{1,2}))?,?(?:13C(\d{1,2}))?\))?"
)
_SPAN = r"(\d{1,6})(?:-(\d{1,6}))?"
_RANGE = re.compile(rf"{_SPAN}:{_SPAN}(;O(?:{_SPAN})?)?(?: (even|odd))?")


class Composition(NamedTuple):
    """One chain, or the sum of several."""

    carbons: int = 0
    double_bonds: int = 0
    oxygens: int = 0
    deuterium: int = 0
    carbon_13: int = 0

    @property
    def code(self) -> int:
        """One integer, such that the code of a sum is the sum of the codes."""
        code = 0
        for count in reversed(self):
            code = (code << FIELD_BITS) + count
        return code

    @classmethod
    @lru_cache(maxsize=1 << 14)
    def from_code(cls, code: int) -> Self:
        return cls(*((code >> (FIELD_BITS * place)) & FIELD_MASK for place in range(5)))

    @property
    @lru_cache(maxsize=1 << 12)  # noqa: B019
    def formula(self) -> Formula:
        return Formula.of({
            "C": self.carbons - self.carbon_13,
            "[13C]": self.carbon_13,
            "H": 2 * (self.carbons - self.double_bonds) - self.deuterium,
            "D": self.deuterium,
            "O": self.oxygens,
        })  # fmt: skip

    @property
    def label(self) -> "Composition":
        """The heavy atoms alone."""
        return Composition(deuterium=self.deuterium, carbon_13=self.carbon_13)

    @property
    def unlabelled(self) -> "Composition":
        return Composition(self.carbons, self.double_bonds, self.oxygens)

    @property
    def label_text(self) -> str:
        labels = [f"{s}{n}" for s, n in (("d", self.deuterium), ("13C", self.carbon_13)) if n]
        return f"({','.join(labels)})" if labels else ""

    @lru_cache(maxsize=1 << 12)  # noqa: B019
    def __str__(self) -> str:
        oxygens = f";O{self.oxygens if self.oxygens > 1 else ''}" if self.oxygens else ""
        return f"{self.carbons}:{self.double_bonds}{oxygens}{self.label_text}"


NO_LABEL = Composition()
ESTER = Composition(double_bonds=1, oxygens=1)
"""What a sum composition counts for the carbonyl of a chain that is esterified to another."""


def total(chains: Iterable[Composition]) -> Composition:
    return Composition(*map(sum, zip(*chains, strict=True)))


def linkage(kinds: Iterable[Kind]) -> Formula:
    return sum((LINKAGE[kind] for kind in kinds), Formula())


def parse_composition(text: str) -> Composition:
    """Read `16:0`, `18:1;O2`, `18:1(d7)` or `16:0(13C16)`."""
    found = _CHAIN.fullmatch(text)
    if found is None:
        hint = "write it like 16:0, 18:1;O2, 18:1(d7) or 16:0(13C16)"
        raise TextError(f'"{text}" is not a chain', "bad-chain", hint)
    oxygens = int(found[4] or found[5] or 1) if found[3] else 0
    chain = Composition(
        int(found[1]), int(found[2]), oxygens, int(found[6] or 0), int(found[7] or 0)
    )
    if chain.carbons and not chain.formula.is_physical:
        raise TextError(f'"{text}" has too few atoms', "bad-chain", "check its numbers")
    return chain


def parse_label(text: str) -> Composition:
    """Read `d5`, `13C3` or `d5,13C3`."""
    found = _CHAIN.fullmatch(f"0:0({text})")
    if found is None or not (int(found[6] or 0) or int(found[7] or 0)):
        raise TextError(f'"{text}" is not a label', "bad-value", "write it like d5 or 13C3")
    return Composition(deuterium=int(found[6] or 0), carbon_13=int(found[7] or 0))


@dataclass(frozen=True)
class ChainRange:
    carbons: range
    double_bonds: range
    oxygens: range

    def __contains__(self, chain: Composition) -> bool:
        return (
            chain.carbons in self.carbons
            and chain.double_bonds in self.double_bonds
            and chain.oxygens in self.oxygens
        )

    def chains(self) -> list[Composition]:
        return [
            Composition(carbons, double_bonds, oxygens)
            for carbons in self.carbons
            for double_bonds in self.double_bonds
            if 2 * double_bonds < carbons
            for oxygens in self.oxygens
        ]


def parse_chain_range(text: str) -> ChainRange:
    """Read `16:0`, `12-24:0-1 even` or `18-22:2-6;O1-3`."""
    found = _RANGE.fullmatch(text)
    if found is None:
        hint = "write it like 16:0, 12-24:0-1 even, or 18-22:2-6;O1-3"
        raise TextError(f'"{text}" is not a range of chains', "bad-chain", hint)

    def span(low: str, high: str | None, limit: int, what: str) -> range:
        numbers = range(int(low), int(high or low) + 1)
        if not numbers or numbers[-1] > limit:
            hint = f"{what} run from low to high, up to {limit}"
            raise TextError(f'"{text}" is out of range', "bad-chain", hint)
        return numbers

    carbons = span(found[1], found[2], MAX_CARBONS, "carbons")
    if found[8]:
        carbons = carbons[(carbons[0] + (found[8] == "odd")) % 2 :: 2]
    chains = ChainRange(
        carbons,
        span(found[3], found[4], MAX_DOUBLE_BONDS, "double bonds"),
        span(found[6] or ("1" if found[5] else "0"), found[7], MAX_OXYGENS, "oxygens"),
    )
    if not carbons or 2 * chains.double_bonds[0] >= carbons[-1]:
        raise TextError(f'"{text}" holds no chain', "bad-chain", "write carbons:double bonds")
    return chains
