"""Shorthand names (Liebisch et al. 2020), written and read."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fragrules.base.errors import TextError
from fragrules.chem.chain import PREFIX, Composition, Kind, parse_composition, total

Chain = tuple[Kind, Composition]

_UNPLACED_ORDER: dict[Kind, int] = {"base": 0, "alkyl": 1, "alkenyl": 1, "acyl": 2}
_ETHERS = {2: "d", 3: "t", 4: "e"}


def ether_prefix(kinds: Sequence[Kind]) -> str:
    """What a sum composition of these kinds starts with."""
    ethers = [PREFIX[kind] for kind in kinds if PREFIX[kind]]
    return _ETHERS.get(len(ethers), "") + max(ethers, default="")


def species_name(head: str, kinds: Sequence[Kind], composition: Composition) -> str:
    return f"{head} {ether_prefix(kinds)}{composition}"


def chain_name(head: str, chains: Sequence[Chain], placed: bool) -> str:
    """Chains are joined with `/` if their positions are known, else sorted and joined with `_`."""
    if not placed:
        chains = sorted(chains, key=lambda c: (_UNPLACED_ORDER[c[0]], c[1].oxygens > 0, c[1]))
    written = (f"{PREFIX[kind]}{composition}" for kind, composition in chains)
    return f"{head} {('/' if placed else '_').join(written)}"


class ParsedName(NamedTuple):
    head: str
    body: str
    prefixes: tuple[str, ...]
    chains: tuple[Composition, ...]
    """Empty for a named compound, one item for a sum composition."""
    placed: bool

    @property
    def total(self) -> Composition:
        return total(self.chains)

    @property
    def isomer_key(self) -> tuple[object, ...]:
        """Equal for names with the same chains; a P- chain is the O- with one more double bond."""
        chains = (
            (bool(prefix), chain._replace(double_bonds=chain.double_bonds + (prefix == "P-")))
            for prefix, chain in zip(self.prefixes, self.chains, strict=True)
        )
        return (self.head, *sorted(chains)) if self.chains else (self.head, self.body)

    @property
    def species_key(self) -> tuple[object, ...]:
        """Equal for names of one class and sum composition."""
        if not self.chains:
            return (self.head, self.body)
        double_bonds = self.total.double_bonds + self.prefixes.count("P-")
        return (self.head, any(self.prefixes), self.total._replace(double_bonds=double_bonds))


def parse_name(name: str) -> ParsedName:
    head, _, body = name.strip().partition(" ")
    body = body.strip()
    prefixes, chains = [], []
    for part in re.split(r"[/_]", body):
        prefix = found[0] if (found := re.match(r"[dte]?[OP]-", part)) else ""
        try:
            chain = parse_composition(part.removeprefix(prefix))
        except TextError:
            return ParsedName(head, body, (), (), False)
        if chain.carbons:
            prefixes.append(prefix)
            chains.append(chain)
    return ParsedName(head, body, tuple(prefixes), tuple(chains), "/" in body)
