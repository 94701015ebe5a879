"""Reads the chains from the spectra where the labels give only their sum.

Only chains of one kind are read, as they must all be seen and so the sum checks them. An ion of one
chain beside a remainder would fit as well with two carbons moved from chain to chain.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from fragrules.authoring.learning.specimens import Specimen
from fragrules.authoring.learning.survey import PLAIN
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.authoring.learning.wording import Family, Wording
from fragrules.base.arrays import Floats, pairs_within
from fragrules.chem.chain import Composition, total
from fragrules.chem.formula import ELECTRON
from fragrules.chem.tolerance import Tolerance

LEAST_HEIGHT, LEAST_SHARE, TRIED_CHAINS, TRIED_SPECTRA = 0.05, 0.6, 6, 20


class _Reader(NamedTuple):
    """An ion that every chain gives."""

    text: str
    family: Family
    mass: float
    chains: list[Composition]
    chain_masses: Floats


def _readers(wording: Wording, words: Vocabulary) -> Iterator[_Reader]:
    kinds = wording.outline.kinds
    listed = words.lists[kinds[0]]
    chains = sorted({chain for own in listed.allow + listed.rare for chain in own.chains()})
    masses = np.array([chain.formula.mass for chain in chains])
    families: list[Family] = ["chain", "other chains"]
    for family in families[: len(kinds) - 1] if len(set(kinds)) == 1 else ():
        for atoms, (cost, text) in wording.usual(family, kinds[0]).items():
            if cost < PLAIN:
                mass = atoms.mass - wording.adduct.polarity * ELECTRON
                yield _Reader(text, family, mass, chains, masses)


def _read(
    reader: _Reader, spectrum: Specimen, count: int, tolerance: Tolerance
) -> tuple[float, tuple[Composition, ...]]:
    """The signal of the best set of chains that makes the sum, and that set."""
    held = reader.chain_masses
    mz = reader.mass + (held if reader.family == "chain" else spectrum.sum.formula.mass - held)
    at, peak = pairs_within(spectrum.mz, mz, tolerance.at(mz))
    seen = {reader.chains[a]: h for a, h in zip(at, spectrum.height[peak], strict=True)}
    tallest = sorted((c for c in seen if seen[c] >= LEAST_HEIGHT), key=lambda c: -seen[c])
    sets = combinations_with_replacement(tallest[:TRIED_CHAINS], count)
    fitting = (chains for chains in sets if total(chains) == spectrum.sum)
    return max(((sum(seen[c] ** 0.5 for c in set(own)), own) for own in fitting), default=(0, ()))


def with_chains(
    spectra: Sequence[Specimen], wording: Wording, words: Vocabulary, tolerance: Tolerance
) -> tuple[list[Specimen], str | None]:
    """The spectra of one adduct, and the plain ion that gave most of them their chains, if any."""
    count, tried = len(wording.outline.kinds), spectra[:: len(spectra) // TRIED_SPECTRA + 1]
    most, best = 0.0, None
    for reader in _readers(wording, words):
        signals = np.array([_read(reader, spectrum, count, tolerance)[0] for spectrum in tried])
        if np.mean(signals > 0) >= LEAST_SHARE and signals.sum() > most:
            most, best = signals.sum(), reader
    if best is None:
        return list(spectra), None
    return [replace(s, chains=_read(best, s, count, tolerance)[1]) for s in spectra], best.text
