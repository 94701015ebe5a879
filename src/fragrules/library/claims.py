"""Cuts each candidate's name down to what its matched ions show."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Ints
from fragrules.chem.levels import cut_to_shown
from fragrules.chem.tolerance import Tolerance
from fragrules.library.chain_ions import Columns, chains_of_ions, chains_with_ions, fit_columns
from fragrules.library.index import Index
from fragrules.library.lipid_names import LipidNames, read_names
from fragrules.library.scoring import Scored

_BITS_SET = np.array([number.bit_count() for number in range(16)])
_LOWEST_BIT = np.array([(number & -number).bit_length() - 1 for number in range(16)])


def _chains_are_shown(
    index: Index, columns: Columns, entries: Ints, names: LipidNames, seen: Ints
) -> Bools:
    """Each chain that has an ion in the library was seen, and at most one follows from the rest."""
    expected = chains_with_ions(index, columns, entries, names.masses())
    unseen = (names.codes > 0).sum(axis=1) - _BITS_SET[seen]
    return np.asarray((seen == expected) & (unseen <= 1))


def with_claims(scored: Scored, index: Index, tolerance: Tolerance) -> Scored:
    """Candidates get `name`, `species`, `level`, `library_entry`; ions `is_fragment`, `chain`.

    Only the pseudo-spectrum counts here: a peak that merely coelutes may be anyone's.
    """
    entry = scored.candidates["entry"].to_numpy()
    distinct, which = np.unique(entry, return_inverse=True)
    given = index.names(index.library[distinct], index.row[distinct])
    names = read_names(given)
    columns = fit_columns(index, np.unique(index.library[distinct]))

    owner, ion = (scored.ions[column].to_numpy() for column in ("candidate", "ion"))
    parent = index.parent_mz[entry[owner]]
    is_fragment = np.abs(index.ion_mz[ion] - parent) > tolerance.at(parent)
    bits = chains_of_ions(index, columns, entry[owner], ion, names.masses()[which[owner]])
    counts = is_fragment & scored.ions["in_pseudo"].to_numpy()
    seen = np.zeros(len(entry), np.int64)
    np.bitwise_or.at(seen, owner[counts], bits[counts])

    rows = np.flatnonzero(seen)
    rows = rows[
        _chains_are_shown(index, columns, entry[rows], names.select(which[rows]), seen[rows])
    ]
    has_fragments = pl.Series(np.bincount(owner[counts], minlength=len(entry)) > 0)
    species = names.species()
    species = species.zip_with(species.is_not_null(), given).gather(which)
    shown, again = np.unique(which[rows], return_inverse=True)
    placed = columns.has_base[index.library[distinct[shown]]]
    full = names.select(shown).with_chains(placed).gather(again)

    chain = names.chain_labels(which[owner], _LOWEST_BIT[bits])
    candidates = scored.candidates.with_columns(
        name=pl.repeat(None, len(entry), dtype=pl.String, eager=True).scatter(rows, full),
        species=species,
        library_entry=given.gather(which),
        ether_class=names.ether_classes().gather(which),
    )
    return Scored(
        cut_to_shown(candidates, pl.lit(has_fragments), pl.col("name").is_not_null()),
        scored.ions.with_columns(is_fragment=is_fragment, chain=chain),
    )
