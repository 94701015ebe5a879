"""The labels that a model knows, and which of them each peak could have."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges, offsets_of, pairs_near
from fragrules.targeted.peaks import Peaks

ROUNDING = 1e-9


@dataclass(frozen=True)
class Candidates:
    """Pairs of a peak and an identity on its transition, ordered by peak."""

    peak: Ints
    identity: Ints
    contest: Ints
    """For each peak, a number that it shares with the peaks that compete for its identities."""

    def select(self, chosen: Bools) -> "Candidates":
        return Candidates(self.peak[chosen], self.identity[chosen], self.contest)


@dataclass(frozen=True)
class Identities:
    label: pl.Series
    q1: Floats
    q3: Floats
    is_standard: Bools
    tolerance: float

    def __len__(self) -> int:
        return len(self.label)

    def near(self, q1: Floats, q3: Floats) -> tuple[Ints, Ints]:
        """Every (given, identity) pair that agrees in both ions."""
        width = self.tolerance + ROUNDING
        return pairs_near(self.q1, self.q3, q1, q3, np.full(len(q1), width), width)

    def _linked(self, owners: Ints, identities: Ints) -> Ints:
        """Numbers that identities share if a chain of common owners joins them."""
        firsts = identities[np.searchsorted(owners, owners)]
        links = sparse.coo_array((np.ones(len(firsts)), (firsts, identities)), (len(self),) * 2)
        return np.asarray(connected_components(links, directed=False)[1], np.int64)

    @cached_property
    def transition(self) -> Ints:
        return self._linked(*self.near(self.q1, self.q3))

    def candidates(self, peaks: Peaks) -> Candidates:
        traces, trace_of = np.unique(peaks["q1"] + 1j * peaks["q3"], return_inverse=True)
        owners, identities = self.near(traces.real, traces.imag)
        offsets = offsets_of(np.bincount(owners, minlength=len(traces)))
        peak, pair = expand_ranges(offsets[trace_of], offsets[trace_of + 1])
        contest = np.full(len(peaks), -1)
        linked = self._linked(owners, identities)
        contest[peak] = peaks.sample[peak] * len(self) + linked[identities[pair]]
        return Candidates(peak, identities[pair], contest)

    def labelled(self, peaks: Peaks, pairs: Candidates) -> Bools:
        """The pairs in which the table gives the peak that identity's label."""
        given = peaks.frame["label"].gather(pairs.peak)
        return (given == self.label.gather(pairs.identity)).fill_null(False).to_numpy()


def identities_of(peaks: Peaks, tolerance: float) -> tuple[Identities, Ints]:
    """The identities of labelled peaks, and each peak's. A label may have several transitions."""

    def apart(column: str, *within: str) -> pl.Expr:
        changes = [pl.col(name) != pl.col(name).shift() for name in within]
        is_new = pl.any_horizontal(pl.col(column).diff() > tolerance + ROUNDING, *changes)
        return is_new.fill_null(False).cum_sum()

    rows = (
        peaks.frame.select("label", "q1", "q3", "is_internal_standard")
        .with_row_index("peak")
        .sort("label", "q1")
        .with_columns(precursor=apart("q1", "label"))
        .sort("precursor", "q3")
        .with_columns(identity=apart("q3", "precursor"))
    )
    found = rows.group_by("identity", maintain_order=True).agg(
        pl.col("label").first(), pl.col("q1", "q3").median(), pl.col("is_internal_standard").any()
    )
    arrays = (found[name].to_numpy() for name in ("q1", "q3", "is_internal_standard"))
    q1, q3, is_standard = arrays
    truth = rows.sort("peak")["identity"].to_numpy().astype(np.int64)
    return Identities(found["label"], q1, q3, is_standard, tolerance), truth
