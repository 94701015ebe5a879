"""Works out which ions of a library show a chain.

A library need not say what its columns are. But a chain's ion moves with that chain's mass from
entry to entry, and a class ion does not.
"""

import re
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges, offsets_of
from fragrules.library.index import Index
from fragrules.library.lipid_names import LipidNames, read_names

SAMPLE = 40
"""The entries of a library that are looked at."""
AGREEMENT = 0.9
SLACK = 0.01
# An ion's m/z is a constant, plus these multiples of the mass of all chains and of one chain.
_CLASS_FORMS = (0.0, 1.0, 0.5)
_CHAIN_FORMS = np.array([(0.0, 1.0), (1.0, -1.0), (0.5, -0.5)])


CHAIN_NOTE = r" \((with|without) chain \d\)$"
"""How the label of an exported column says that its ion holds a chain, or has lost it."""


def chain_label(rule: str, position: int, is_lost: bool) -> str:
    return f"{rule} ({'without' if is_lost else 'with'} chain {position})" if position else rule


class Columns(NamedTuple):
    """For each column of each library. `constant` is NaN unless the column shows a chain."""

    per_total: Floats
    per_chain: Floats
    constant: Floats
    has_base: Bools
    """For each library: whether its names place a sphingoid base first."""


def _common_value(values: Floats) -> Floats:
    """For each column of `values[entry, column, choice]`, a value that nearly all entries offer."""
    present = np.asarray(np.isfinite(values).any(axis=2))
    columns = np.arange(values.shape[1])
    # Two entries give the guesses, so that one mistaken entry does no harm.
    ends = (present.argmax(axis=0), len(values) - 1 - present[::-1].argmax(axis=0))
    guesses = np.concatenate([values[rows, columns] for rows in ends], axis=1)
    votes = (np.abs(values[..., None] - guesses[:, None, :]) < SLACK).any(axis=2).sum(axis=0)
    agreed = votes.max(axis=1) >= AGREEMENT * present.sum(axis=0)
    return np.where(agreed, guesses[columns, votes.argmax(axis=1)], np.nan)


def _fit(mz: Floats, masses: Floats, labels: list[str]) -> tuple[Floats, Floats, Floats]:
    """`masses` holds each entry's chains, and NaN where it has no more."""
    mz = np.where(mz > 0, mz, np.nan)[..., None]
    total, chains = np.nansum(masses, axis=1)[:, None, None], masses[:, None, :]
    of_class = np.isfinite([_common_value(mz - a * total) for a in _CLASS_FORMS]).any(axis=0)
    constants = np.array([_common_value(mz - a * total - b * chains) for a, b in _CHAIN_FORMS])
    # Of two chains, the ion that holds one lacks the other. Unless its label says which is
    # meant, it is put down to the chain that it is nearer to being, or to having lost.
    whole = np.array([np.median(mz[:, 0] - a * total[:, 0]) * bool(a) for a, _ in _CHAIN_FORMS])
    senses = [found[1] if (found := re.search(CHAIN_NOTE, label)) else "" for label in labels]
    ruled_out = np.array(senses) == np.where(_CHAIN_FORMS[:, 1:] > 0, "without", "with")
    constants[ruled_out] = np.nan
    form = np.nan_to_num(np.abs(constants - whole[:, None]), nan=np.inf).argmin(axis=0)
    constant = np.where(of_class, np.nan, constants[form, np.arange(len(form))])
    return _CHAIN_FORMS[form, 0], _CHAIN_FORMS[form, 1], constant


def _chain_masses(names: LipidNames) -> Floats:
    return np.where(names.codes > 0, names.masses(), np.nan)


def fit_columns(index: Index, libraries: Ints) -> Columns:
    """Only the columns of the given libraries are filled."""
    fitted = np.full((3, len(index.weights)), np.nan)
    has_base = np.zeros(len(index.libraries), bool)
    heights = [len(index.libraries[number].names) for number in libraries]
    # Steps of the golden ratio do not fall in with any pattern in the order of the entries.
    spread = np.arange(SAMPLE) * (5**0.5 - 1) / 2 % 1
    rows = [np.unique((spread * height).astype(np.int64)) for height in heights]
    offsets = offsets_of([len(own) for own in rows])
    owners = np.repeat(libraries, np.diff(offsets))
    names = read_names(index.names(owners, np.concatenate([*rows, np.empty(0, np.int64)])))
    masses, bases = _chain_masses(names), names.start_with_base()
    for number, own, start, stop in zip(libraries, rows, offsets, offsets[1:], strict=False):
        several = np.isfinite(masses[start:stop]).sum(axis=1) > 1
        if several.sum() > 1:
            chains = masses[start:stop][several]
            chains = chains[:, np.isfinite(chains).any(axis=0)]
            columns = slice(*index.first_column[number : number + 2])
            library = index.libraries[number]
            fitted[:, columns] = _fit(library.mz[own[several]], chains, library.ions)
            has_base[number] = bases[start:stop][several].all()
    return Columns(fitted[0], fitted[1], fitted[2], has_base)


def chains_of_ions(
    index: Index, columns: Columns, entries: Ints, ions: Ints, masses: Floats
) -> Ints:
    """One bit for each chain that an ion shows. `masses` are those of its entry's chains."""
    own = index.columns(entries, ions)
    bits = np.zeros(len(ions), np.int64)
    rows = np.flatnonzero(np.isfinite(columns.constant[own]))
    own, masses = own[rows], masses[rows]
    rest = index.ion_mz[ions[rows]] - columns.constant[own]
    chain = (rest - columns.per_total[own] * masses.sum(axis=1)) / columns.per_chain[own]
    fits = (np.abs(masses - chain[:, None]) < 2 * SLACK) & (masses > 0)
    bits[rows] = fits @ (1 << np.arange(masses.shape[1]))
    return bits


def chains_with_ions(index: Index, columns: Columns, entries: Ints, masses: Floats) -> Ints:
    """One bit for each chain of an entry that any of its ions shows."""
    owners, ions = expand_ranges(index.starts[entries], index.stops[entries])
    bits = np.zeros(len(entries), np.int64)
    np.bitwise_or.at(
        bits, owners, chains_of_ions(index, columns, entries[owners], ions, masses[owners])
    )
    return bits
