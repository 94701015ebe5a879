"""The library entries that a feature can be."""

from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges, offsets_of, pairs_within
from fragrules.library import kernels
from fragrules.library.index import Index
from fragrules.library.spectra import Spectra
from fragrules.model.settings import Settings


class Candidates(NamedTuple):
    feature: Ints
    entry: Ints
    ion: Ints
    """The ion of the entry that the feature is."""

    def select(self, rows: Ints | Bools) -> "Candidates":
        return Candidates(self.feature[rows], self.entry[rows], self.ion[rows])


def as_parents(index: Index, features: Ints, mz: Floats, settings: Settings) -> Candidates:
    """`mz` holds the monoisotopic m/z of all features."""
    width = settings.precursor_tolerance.at(mz[features])
    owners, entries = pairs_within(index.parent_mz, mz[features], width)
    return Candidates(features[owners], entries, index.starts[entries])


def as_fragments(
    index: Index, features: Ints, mz: Floats, in_source: Spectra, settings: Settings
) -> Candidates:
    """Entries that have the feature as a fragment, and their parent in its in-source spectrum."""
    owners, peaks = expand_ranges(in_source.offsets[features], in_source.offsets[features + 1])
    owners, parent = features[owners], in_source.mz[peaks]
    width = settings.fragment_tolerance.at(parent)
    firsts = np.searchsorted(index.parent_mz, parent - width)
    lasts = np.searchsorted(index.parent_mz, parent + width, "right")
    offsets = offsets_of(lasts - firsts)
    ions = np.empty(offsets[-1], np.int32)
    kernels.nearest_fragments(
        mz[owners], settings.precursor_tolerance.at(mz[owners]), firsts, lasts,
        index.starts, index.stops, index.ion_mz, ions,
    )  # fmt: skip
    hits = np.flatnonzero(ions >= 0)
    pairs = np.searchsorted(offsets, hits, "right") - 1
    found = Candidates(owners[pairs], firsts[pairs] + hits - offsets[pairs], ions[hits])
    # Two peaks may lie within the tolerance of one parent.
    _, once = np.unique(found.feature * len(index.starts) + found.entry, return_index=True)
    return found.select(once)


def parents_first(index: Index, parents: Candidates, fragments: Candidates) -> Candidates:
    """A library's fragments count only for features that none of its parents fits."""
    settled, offered = (
        found.feature * len(index.libraries) + index.library[found.entry]
        for found in (parents, fragments)
    )
    rest = fragments.select(~np.isin(offered, settled))
    return Candidates(*map(np.concatenate, zip(parents, rest, strict=True)))
