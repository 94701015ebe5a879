"""Chooses the chains that each position of a learned class may hold."""

import textwrap
from collections.abc import Iterable, Sequence

from fragrules.authoring.learning.specimens import Specimen
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.chem.chain import ChainRange, Composition, Kind
from fragrules.language.model import ChainList


def _span(numbers: range) -> str:
    return f"{numbers[0]}" + f"-{numbers[-1]}" * (len(numbers) > 1)


def range_text(chains: ChainRange) -> str:
    oxygens = {"0": "", "1": ";O"}.get(_span(chains.oxygens), f";O{_span(chains.oxygens)}")
    has_step = chains.carbons.step == 2 and len(chains.carbons) > 1
    parity = (" even", " odd")[chains.carbons[0] % 2] if has_step else ""
    return f"{_span(chains.carbons)}:{_span(chains.double_bonds)}{oxygens}{parity}"


def _held(chains: set[Composition], among: ChainList) -> set[Composition]:
    return {chain for chain in chains if any(chain in r for r in among.allow + among.rare)}


def ranges_around(chains: Iterable[Composition], margin: int = 1) -> list[ChainRange]:
    """A few species stand for their homologues too."""
    found, chains = [], list(chains)
    for oxygens in sorted({chain.oxygens for chain in chains}):
        carbons, bonds, *_ = zip(*(c for c in chains if c.oxygens == oxygens), strict=True)
        lengths = range(max(min(carbons) - 2 * margin, 1), max(carbons) + 2 * margin + 1)
        unsaturation = range(max(min(bonds) - margin, 0), max(bonds) + margin + 1)
        found.append(ChainRange(lengths, unsaturation, range(oxygens, oxygens + 1)))
    return found


def own_list(kind: Kind, allow: Iterable[ChainRange], rare: Iterable[ChainRange]) -> list[str]:
    """The lines of a position with ranges of its own."""
    lines = [f"kind: {kind}"]
    for key, ranges in (("allow", allow), ("rare", rare)):
        texts = dict.fromkeys(range_text(chains).replace(" ", "~") for chains in ranges)
        wrapped = textwrap.wrap(
            f"{key}: [{', '.join(texts)}]", 96, subsequent_indent=" " * 7, break_on_hyphens=False
        )
        lines += [line.replace("~", " ") for line in wrapped if texts]
    return lines


def chains_at(
    position: int, kinds: Sequence[Kind], members: Sequence[Specimen]
) -> set[Composition]:
    """Among positions of one kind, the later ones take the oxidised chains."""
    alike = [p for p, kind in enumerate(kinds) if kind == kinds[position]]
    ordered = (
        sorted((s.chains[p] for p in alike), key=lambda chain: chain.oxygens)
        for s in members
        if s.chains
    )
    found = set()
    for chains in ordered:
        found |= {c for c in chains if c.oxygens == chains[alike.index(position)].oxygens}
    return found


def chain_list(
    position: int, kinds: tuple[Kind, ...], members: Sequence[Specimen], words: Vocabulary
) -> list[str]:
    """The name of the list that such classes use, or else the lines of one that holds all seen."""
    seen = chains_at(position, kinds, members)
    alike = [p for p, kind in enumerate(kinds) if kind == kinds[position]]

    def uses(name: str) -> int:
        return sum(words.list_uses[kinds, p, name] for p in alike)

    def merit(name: str) -> tuple[int, int, bool]:
        return len(_held(left, words.lists[name])), uses(name), name == kinds[position]

    if position == len(kinds) - 1:  # the last chain takes the oxygens that only sums have
        spare = {s.sum.oxygens for s in members} - {s.sum.oxygens for s in members if s.chains}
        of_base = 2 * kinds.count("base")
        seen |= {Composition(18, 1, count - of_base) for count in spare if count >= of_base}
    names = [name for name in words.lists if uses(name) or name == kinds[position]]
    left, chosen = set(seen), list[str]()
    for oxygens in sorted({chain.oxygens for chain in seen}) or [0]:
        if not chosen or not any(c.oxygens == oxygens for c in seen - left):
            name = max(names, key=merit)
            if not chosen or _held(left, words.lists[name]):
                chosen.append(name)
                left -= _held(left, words.lists[name])
    if len(chosen) == 1 and not left:
        return chosen
    lists = [words.lists[name] for name in chosen]
    rare = [*(r for own in lists for r in own.rare), *ranges_around(left)]
    return own_list(kinds[position], (r for own in lists for r in own.allow), rare)
