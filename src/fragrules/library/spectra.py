"""The three spectra of a feature that the library method reads."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges, pairs_within
from fragrules.chem.tolerance import Tolerance
from fragrules.library import kernels
from fragrules.model.evidence import Evidence, make_fragments


class Spectra:
    """A table of fragments, ready for look-ups by feature."""

    def __init__(self, table: pl.DataFrame, features: int) -> None:
        self.table = table
        self.owner: Ints = table["feature"].to_numpy().astype(np.int64)
        self.offsets: Ints = np.searchsorted(self.owner, np.arange(features + 1))
        self.mz: Floats = table["mz"].to_numpy(writable=True)
        self.intensity: Floats = table["intensity"].to_numpy()

    def find_ranges(
        self, features: Ints, starts: Ints, stops: Ints, wanted: Floats, tolerance: Tolerance
    ) -> Ints:
        """The nearest peak, or -1, for each of `wanted[starts[i]:stops[i]]` in `features[i]`."""
        found = np.empty(int(np.sum(stops - starts)), np.int32)
        kernels.nearest_peaks(
            features, starts, stops, wanted, tolerance.ppm * 1e-6, float(tolerance.daltons),
            self.offsets, self.mz, found,
        )  # fmt: skip
        return found

    def find(self, features: Ints, wanted: Floats, tolerance: Tolerance) -> Ints:
        places = np.arange(len(wanted))
        return self.find_ranges(features, places, places + 1, np.array(wanted), tolerance)


def no_fragments() -> pl.DataFrame:
    return make_fragments(np.empty(0, np.int64), np.empty(0), np.empty(0))


def regroup(fragments: pl.DataFrame, rows: Ints) -> pl.DataFrame:
    """Feature i gets the fragments of feature `rows[i]`, or none where that is -1."""
    owner = fragments["feature"].to_numpy().astype(np.int64)
    features, peaks = expand_ranges(
        np.searchsorted(owner, rows), np.searchsorted(owner, rows, "right")
    )
    return fragments[peaks].with_columns(feature=pl.Series(features, dtype=pl.UInt32))


class PeakList(NamedTuple):
    """Chromatographic peaks in order of time, from precursors between `low` and `high`."""

    mz: Floats
    rt: Floats
    intensity: Floats
    low: float = 0.0
    high: float = np.inf


def peaks_around(lists: list[PeakList], mz: Floats, rt: Floats, window: float) -> pl.DataFrame:
    """As fragments, the peaks whose tops lie within half of `window` of each feature's.

    A feature without a time gets the peaks without one.
    """
    parts = []
    for peaks in lists:
        rows = np.flatnonzero((mz >= peaks.low) & (mz <= peaks.high))
        owners, found = pairs_within(peaks.rt, rt[rows], window / 2)
        parts.append((rows[owners], peaks.mz[found], peaks.intensity[found]))
    if not parts:
        return no_fragments()
    return make_fragments(*map(np.concatenate, zip(*parts, strict=True)))


@dataclass
class Sample:
    evidence: Evidence
    """Its fragments are the pseudo-spectra."""
    in_source: pl.DataFrame
    """As fragments, the MS1 peaks that belong with each feature, itself among them."""
    high_energy: list[PeakList]
    """All peaks, whether or not their profiles follow a feature's."""

    def with_features(self, features: pl.DataFrame, rows: Ints) -> "Sample":
        """Other features, with the spectra of `rows`."""
        fragments = regroup(self.evidence.fragments, rows)
        evidence = replace(self.evidence, features=features, fragments=fragments)
        return Sample(evidence, regroup(self.in_source, rows), self.high_energy)
