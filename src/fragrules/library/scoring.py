"""Finds each candidate's ions in the spectra of its feature, and scores it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, offsets_of
from fragrules.base.threads import in_threads
from fragrules.library.candidates import Candidates, as_fragments, as_parents, parents_first
from fragrules.library.index import Index
from fragrules.library.options import Options
from fragrules.library.spectra import Sample, Spectra, peaks_around
from fragrules.library.windows import Windows
from fragrules.model.settings import Settings

FEATURES_PER_STEP = 500
SCORE_DIGITS = 5


class Scored(NamedTuple):
    candidates: pl.DataFrame
    """`feature`, `entry`, `ion`, `ppm`, `score`: those with any ion found."""
    ions: pl.DataFrame
    """`candidate`, `ion`, `weight`, `in_pseudo` and the peak's columns, by candidate."""


def score(weight: Floats, ppm: Floats, options: Options) -> Floats:
    """`weight` is what the ions that were found add up to."""
    closeness = options.ppm_floor / np.maximum(np.abs(ppm), options.ppm_floor)
    total = options.match_weight * weight + (1 - options.match_weight) * closeness
    return np.round(total, SCORE_DIGITS)


class Scorer:
    """Searches one sample with the libraries of one polarity."""

    def __init__(
        self, sample: Sample, index: Index, windows: Windows, settings: Settings, options: Options
    ) -> None:
        self.sample, self.index, self.windows = sample, index, windows
        self.settings, self.options = settings, options
        features = sample.evidence.features
        self.pseudo = Spectra(sample.evidence.fragments, features.height)
        self.in_source = Spectra(sample.in_source, features.height)
        self.rt, isotope = features["rt"].to_numpy(), features["isotope"].to_numpy()
        self.mz = features["mz"].to_numpy() - isotope * options.isotope_spacing

    def _in_time(self, found: Candidates) -> Candidates:
        libraries = self.index.library[found.entry]
        return found.select(self.windows.allow(libraries, self.rt[found.feature]))

    def _candidates(self, features: Ints) -> Candidates:
        found = as_parents(self.index, features, self.mz, self.settings)
        if self.options.search_fragments:
            others = as_fragments(self.index, features, self.mz, self.in_source, self.settings)
            found = parents_first(self.index, found, others)
        return self._in_time(found)

    def _coeluting(self, features: Ints) -> Spectra:
        """Numbered by place in `features`."""
        lists = self.sample.high_energy if self.options.coeluting_weight else []
        window = self.sample.evidence.rt_window or 0
        table = peaks_around(lists, self.mz[features], self.rt[features], window)
        return Spectra(table, len(features))

    def _step(self, features: Ints) -> Scored:
        index, found = self.index, self._candidates(features)
        starts, stops = index.starts[found.entry], index.stops[found.entry]
        search = (starts, stops, index.ion_mz, self.settings.fragment_tolerance)
        coeluting = self._coeluting(features)
        own = self.pseudo.find_ranges(found.feature, *search)
        other = coeluting.find_ranges(np.searchsorted(features, found.feature), *search)

        hits, offsets = np.flatnonzero((own >= 0) | (other >= 0)), offsets_of(stops - starts)
        owners = np.searchsorted(offsets, hits, "right") - 1
        ions, in_pseudo = starts[owners] + hits - offsets[owners], own[hits] >= 0
        weight = index.weights[index.columns(found.entry[owners], ions)]
        weight = weight * np.where(in_pseudo, 1, self.options.coeluting_weight)
        peaks = np.where(in_pseudo, own[hits], len(self.pseudo.mz) + other[hits])

        kept, owners = np.unique(owners, return_inverse=True)
        found = found.select(kept)
        mz = self.mz[found.feature]
        ppm = (mz - index.ion_mz[found.ion]) / mz * 1e6
        total = score(np.bincount(owners, weight, len(kept)).astype(np.float64), ppm, self.options)
        seen = pl.concat([self.pseudo.table, coeluting.table], rechunk=False).drop("feature")
        return Scored(
            pl.DataFrame(found._asdict() | {"ppm": ppm, "score": total}).cast({"ion": pl.Int64}),
            seen[peaks].with_columns(
                candidate=owners, ion=ions, weight=weight, in_pseudo=in_pseudo
            ),
        )

    def search(self, features: Ints, advance: Callable[[float], None] | None = None) -> Scored:
        """`features` must be in rising order."""
        steps = np.array_split(features, len(features) // FEATURES_PER_STEP + 1)
        parts = in_threads(self._step, steps, advance)
        firsts = offsets_of([part.candidates.height for part in parts]).tolist()
        return Scored(
            pl.concat(part.candidates for part in parts).rechunk(),
            pl.concat(
                part.ions.with_columns(pl.col("candidate") + first)
                for part, first in zip(parts, firsts, strict=False)
            ),
        )
