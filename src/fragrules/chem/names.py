"""Shorthand names (Liebisch et al. 2020), written and read."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import yaml

from fragrules.base.errors import TextError
from fragrules.base.resources import RULES
from fragrules.chem.chain import (
    ESTER,
    NO_LABEL,
    PREFIX,
    Composition,
    Kind,
    parse_composition,
    parse_label,
    total,
)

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
_CHAIN = re.compile(r"(?:([dte]?[OP]-)|([mdt])|N-)?(.*)")
# Between chains, and after the last one: `30:0;O(FA 18:2)` is two.
_SEPARATOR = re.compile(r"([/_]|\(FA (?=\S+\)$))")
_WRITTEN_CHAIN = re.compile(r"(?<!\d)[1-9]\d*:\d+(?:;\d?O\d?)?(?:\([d\d][\w,]*\))?")
_LABEL = r"(?:[dD][1-9]\d?(?:,13C[1-9]\d?)?|13C[1-9]\d?)(?![\d:])"
_MARK_OF_STANDARD = re.compile(r"^(?:IS|ISTD|SIL)[ _]|[ _](?:IS|ISTD)$| ?[(\[](?:IS|ISTD)[)\]]")
_OTHER_LABELS = (
    (re.compile(r"\[M\[2\]H(\d+)\]|\(\+\[2\]H(\d+)\)|[(\[]D(\d+)[)\]]"), r"(d\1\2\3)"),
    (re.compile(r"\[M\[13\]C(\d+)\]|\[13C(\d+)\]"), r"(13C\1\2)"),
    (re.compile(rf"(?<=\d)[- ]({_LABEL})(?=[/_]|-\d)"), r"(\1)"),
)
# Where a label that belongs to no chain is written: last, first, or on the class.
_OUTER_LABELS = tuple(
    map(
        re.compile,
        (
            rf"(?:[ _-]|(?<=[A-Za-z)])(?<!;O)(?=\())\(?({_LABEL})\)?$",
            rf"^({_LABEL})[ -]",
            rf"(?<=[A-Za-z])(?<!;O)(?:[ -]|-?\()({_LABEL})\)?(?=[ (])",
        ),
    )
)
# Catalogues put the chains first: 15:0-18:1(d7) PC, 17:0 Lyso PE.
_CHAINS_FIRST = re.compile(r"([dt]?\d+:\d\S*) (Lyso )?([A-Za-z]\w*(?: [Ee]ster)?)")
# They may name one chain, and then all: C16:1 Ceramide-d7 (d18:1-d7/16:1), 16:1 SM (d18:1/16:1)-d9.
_CHAINS_AGAIN = re.compile(rf"C?\d+(?::\d)? ([A-Za-z]+)(-{_LABEL})? \((\S+/\S+)\)(-{_LABEL})?")
_SALT = re.compile(r" \(\w+ salt\)$", re.IGNORECASE)
_LABEL_APART = re.compile(rf"^([dt]?\d+:\d) (?=\({_LABEL}\))")


def ether_prefix(kinds: Sequence[Kind]) -> str:
    """What a sum composition of these kinds starts with."""
    ethers = sum(bool(PREFIX[kind]) for kind in kinds)
    return f"{_ETHERS[ethers]}O-" if ethers else ""


def species_name(head: str, kinds: Sequence[Kind], composition: Composition) -> str:
    """A sum has one spelling: a vinyl ether counts as an ether with one more double bond."""
    if vinyl_ethers := kinds.count("alkenyl"):
        composition = composition._replace(double_bonds=composition.double_bonds + vinyl_ethers)
    return f"{head} {ether_prefix(kinds)}{composition}"


def in_unplaced_order(chains: Sequence[Chain]) -> list[Chain]:
    return sorted(chains, key=lambda c: (_UNPLACED_ORDER[c[0]], c[1].oxygens > 0, c[1]))


def chain_name(head: str, chains: Sequence[Chain], placed: bool) -> str:
    """Chains are joined with `/` if their positions are known, else sorted and joined with `_`."""
    if not placed:
        chains = in_unplaced_order(chains)
    written = (f"{PREFIX[kind]}{composition}" for kind, composition in chains)
    return f"{head} {('/' if placed else '_').join(written)}"


def outer_label(label: Composition, chains: int) -> str:
    """How a name ends whose label is on no chain. The space tells it from one on the last chain."""
    return f" {label.label_text}" if chains > 1 and label != NO_LABEL else label.label_text


class ParsedName(NamedTuple):
    head: str
    body: str
    prefixes: tuple[str, ...]
    chains: tuple[Composition, ...]
    """Empty for a named compound, one item for a sum composition."""
    placed: bool
    label: Composition = NO_LABEL
    """Heavy atoms that the name puts on no chain. `body` ends with them."""
    esters: int = 0
    """How many of the chains are esterified to another."""

    def __str__(self) -> str:
        return f"{self.head} {self.body}".strip()

    @property
    def total(self) -> Composition:
        return total((*self.chains, self.label, *[ESTER] * self.esters))

    @property
    def is_plain(self) -> bool:
        """Whether the name is a class with a list of chains, which may be reordered or summed."""
        has_core = self.head in _class_words()["cores"]
        return bool(self.chains) and not has_core and "(FA " not in self.body

    @property
    def bare_body(self) -> str:
        return self.body.removesuffix(self.label.label_text).rstrip()

    def _relabelled(self, chains: Sequence[Composition], label: Composition) -> "ParsedName":
        new = iter(chains)
        body = _WRITTEN_CHAIN.sub(lambda _: str(next(new)), self.bare_body)
        body += outer_label(label, len(chains))
        return self._replace(body=body, chains=tuple(chains), label=label)

    def with_last_label_outside(self) -> "ParsedName":
        """What is written on the last chain often stands for the whole molecule."""
        if self.label != NO_LABEL or not self.chains or self.chains[-1].label == NO_LABEL:
            return self
        *others, last = self.chains
        return self._relabelled([*others, last.unlabelled], last.label)

    def with_label_on(self, place: int) -> "ParsedName":
        chains = list(self.chains)
        chains[place] = total((chains[place], self.label))
        return self._relabelled(chains, NO_LABEL)

    def may_mean(self, other: "ParsedName") -> bool:
        """Whether two names agree in all that both state, apart from the places of labels."""
        if self.species_key != other.species_key:
            return False
        own, theirs = (sorted(c.unlabelled for c in name.chains) for name in (self, other))
        return min(len(own), len(theirs)) < 2 or own == theirs

    @property
    def isomer_key(self) -> tuple[object, ...]:
        """Equal for names with the same chains; a P- chain is the O- with one more double bond."""
        if len(self.chains) == 1 and self.label != NO_LABEL:
            return self.with_label_on(0).isomer_key
        label = () if self.label == NO_LABEL else (self.label,)
        chains = (
            (bool(prefix), chain._replace(double_bonds=chain.double_bonds + (prefix == "P-")))
            for prefix, chain in zip(self.prefixes, self.chains, strict=True)
        )
        return (self.head, *sorted(chains), *label) if self.chains else (self.head, self.body)

    @property
    def species_key(self) -> tuple[object, ...]:
        """Equal for names of one class and sum composition."""
        if not self.chains:
            return (self.head, self.body)
        double_bonds = self.total.double_bonds + self.prefixes.count("P-")
        return (self.head, any(self.prefixes), self.total._replace(double_bonds=double_bonds))


@cache
def _class_words() -> dict[str, Any]:
    return dict(yaml.safe_load((RULES / "class_synonyms.yaml").read_bytes()))


@cache
def _usual_heads() -> dict[str, str]:
    return {word: head for head, words in _class_words()["synonyms"].items() for word in words}


@lru_cache(maxsize=1 << 14)
def read_chain(text: str) -> tuple[str, Composition, str]:
    """The ether prefix, the chain, and the text in shorthand: `d18:1(4E)` is `18:1;O2`."""
    text = _BOND_POSITIONS.sub("", text)
    prefix, base, rest = found.groups("") if (found := _CHAIN.fullmatch(text)) else ("", "", text)
    chain = parse_composition(rest)
    chain = chain._replace(oxygens=chain.oxygens + _HYDROXYLS.get(base, 0))
    return prefix, chain, str(chain) if base else text


def _without_catalogue_words(name: str) -> str:
    name = _LABEL_APART.sub(r"\1", _SALT.sub("", _MARK_OF_STANDARD.sub("", name)))
    if again := _CHAINS_AGAIN.fullmatch(name):
        head, early, chains, late = again.groups("")
        label = late or ("" if early[1:] in chains else early)
        return f"{head} {chains} {label[1:]}".strip()
    return name


def _split_label(name: str) -> tuple[str, Composition]:
    """The name without the label that it puts on no chain, and that label."""
    for spelling, usual in _OTHER_LABELS:
        name = spelling.sub(usual, name)
    for place in _OUTER_LABELS:
        if found := place.search(name):
            return name[: found.start()] + name[found.end() :], parse_label(
                found[1].replace("D", "d")
            )
    return name, NO_LABEL


@lru_cache(maxsize=1 << 12)
def parse_name(name: str, synonyms: bool = True) -> ParsedName:
    """Reads `PC 16:0_18:1`, `PC(16:0/18:1(9Z))`, `Cer d18:1/16:0`, `TAG 52:2` and their like.

    Without `synonyms`, the class keeps the word that it was given.
    """
    name, label = _split_label(_without_catalogue_words(" ".join(name.split())))
    if label != NO_LABEL:
        name = _class_words()["labelled"].get(name, name)
    if listed := _CHAINS_FIRST.fullmatch(name):
        word = _usual_heads().get(listed[3], listed[3]) if " " in listed[3] else listed[3]
        name = f"{'L' if listed[2] else ''}{word} {listed[1].replace('-', '/')}"
    older = _BRACKETED.fullmatch(name)
    head, body = older.groups() if older else name.partition(" ")[::2]
    head = _usual_heads().get(head, head) if synonyms else head
    parts = _SEPARATOR.split(body)
    closing = ")" * ("(FA " in parts)
    parts[-1] = parts[-1].removesuffix(closing)
    try:
        prefixes, chains, texts = zip(*map(read_chain, parts[::2]), strict=True)
    except TextError:
        return ParsedName(head, body + label.label_text, (), (), False, label)
    parts[::2] = texts
    prefixes = tuple(p for p, chain in zip(prefixes, chains, strict=True) if chain.carbons)
    chains = tuple(chain for chain in chains if chain.carbons)
    written, esters = "".join(parts) + closing, len(closing)
    if head in _class_words()["estolides"] and not esters:
        if chains and not any(chain.oxygens for chain in chains):
            # Older names leave out the hydroxyl. Without an order, its chain is not known.
            *others, last = chains if "/" in body else [total(chains)]
            chains = (*others, last._replace(oxygens=1))
            prefixes, written = prefixes[: len(chains)], "/".join(map(str, chains))
        if len(chains) > 1:
            esters = 1
        elif chains and chains[0].oxygens == 1:  # the hydroxyl's alone, as others write the sum
            chains = (total((chains[0], ESTER)),)
            written = str(chains[0])
    written += outer_label(label, len(texts))
    return ParsedName(head, written, prefixes, chains, "/" in body, label, esters)


def spellings(name: str) -> list[str]:
    """What a typed name may be called in a result: itself, or its shorthand."""
    return [name, *(str(parse_name(name, synonyms)) for synonyms in (False, True))]
