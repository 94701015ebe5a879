"""Shorthand names (Liebisch et al. 2020), written and read."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import yaml

from fragrules.base.errors import TextError
from fragrules.base.resources import RULES
from fragrules.chem.chain import PREFIX, Composition, Kind, parse_composition, total

Chain = tuple[Kind, Composition]

_UNPLACED_ORDER: dict[Kind, int] = {"base": 0, "alkyl": 1, "alkenyl": 1, "acyl": 2}
ETHER_COUNTS = {"": 1, "d": 2, "t": 3, "e": 4}
_ETHERS = {count: letter for letter, count in ETHER_COUNTS.items()}
_HYDROXYLS = {"m": 1, "d": 2, "t": 3}
# Older names: an optional sum composition, a word for the linkage, brackets, a trailing adduct.
_BRACKETED = re.compile(
    r"(?:\w+\(\S+\) )?(?:Plasm[ae]nyl-(?=.*[OP]-\d))?(?!Plasm)([\w-]+) ?\((\S+:\S+)\)(?:\+\w+)?"
)
_BOND_POSITIONS = re.compile(r"\((?:\d+[EZ],?)+\)")
_CHAIN = re.compile(r"(?:([dte]?[OP]-)|([mdt]))?(.*)")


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

    def __str__(self) -> str:
        return f"{self.head} {self.body}".strip()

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


@cache
def _usual_heads() -> dict[str, str]:
    listed = yaml.safe_load((RULES / "class_synonyms.yaml").read_bytes())["synonyms"]
    return {word: head for head, words in listed.items() for word in words}


@lru_cache(maxsize=1 << 14)
def read_chain(text: str) -> tuple[str, Composition, str]:
    """The ether prefix, the chain, and the text in shorthand: `d18:1(4E)` is `18:1;O2`."""
    text = _BOND_POSITIONS.sub("", text)
    prefix, base, rest = found.groups("") if (found := _CHAIN.fullmatch(text)) else ("", "", text)
    chain = parse_composition(rest)
    chain = chain._replace(oxygens=chain.oxygens + _HYDROXYLS.get(base, 0))
    return prefix, chain, str(chain) if base else text


def parse_name(name: str, synonyms: bool = True) -> ParsedName:
    """Reads `PC 16:0_18:1`, `PC(16:0/18:1(9Z))`, `Cer d18:1/16:0`, `TAG 52:2` and their like.

    Without `synonyms`, the class keeps the word that it was given.
    """
    name = " ".join(name.split())
    older = _BRACKETED.fullmatch(name)
    head, body = older.groups() if older else name.partition(" ")[::2]
    head = _usual_heads().get(head, head) if synonyms else head
    parts = re.split(r"([/_])", body)
    try:
        prefixes, chains, texts = zip(*map(read_chain, parts[::2]), strict=True)
    except TextError:
        return ParsedName(head, body, (), (), False)
    parts[::2] = texts
    prefixes = tuple(p for p, chain in zip(prefixes, chains, strict=True) if chain.carbons)
    chains = tuple(chain for chain in chains if chain.carbons)
    return ParsedName(head, "".join(parts), prefixes, chains, "/" in body)


def spellings(name: str) -> list[str]:
    """What a typed name may be called in a result: itself, or its shorthand."""
    return [name, *(str(parse_name(name, synonyms)) for synonyms in (False, True))]
