"""Gives each feature the data-dependent or targeted scans that were taken of it."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges, pairs_near
from fragrules.chem.tolerance import Tolerance
from fragrules.model.notes import Notes
from fragrules.model.scans import FAIMS, RAMP_STEP, USUAL_ISOLATION, Scan, Scans

SCAN_TOLERANCE = Tolerance(10, 0.005)
"""A scan's precursor m/z comes from one survey scan, so it is never held to less than this."""
FEWEST_FOR_AN_OFFSET = 3
LEAST_PURITY = 0.5
"""The share of a window's survey signal that makes a feature the one that was fragmented."""
FEWEST_REPEATS = 8
"""An m/z that is isolated this often, to the last digit, is on a list of targets."""


class Offset(NamedTuple):
    """By how much the recorded precursors exceed the m/z of their survey peaks."""

    daltons: float = 0.0
    ppm: float = 0.0

    def removed(self, mz: Floats) -> Floats:
        return mz - self.daltons - mz * (self.ppm * 1e-6)

    def __str__(self) -> str:
        return f"{self.ppm:+.0f} ppm" if self.ppm else f"{self.daltons:+.3f} m/z"


class Pairing(NamedTuple):
    feature: Ints
    scan: Ints
    """By feature, and nearest to its top first."""
    on_a_feature: Bools
    """For each scan."""
    by_window: int
    """How many scans name no feature's m/z, and were paired through their window."""
    offset: Offset | None


class _Search:
    """Finds the features that were eluting within some m/z of each scan."""

    def __init__(self, features: pl.DataFrame, rt: Floats, rt_window: float) -> None:
        self.mz, self.top, start, end, self.height = (
            features[name].to_numpy() for name in ("mz", "rt", "rt_start", "rt_end", "height")
        )
        self.start = np.fmin(start, self.top - rt_window / 2)
        self.end = np.fmax(end, self.top + rt_window / 2)
        self.rt = rt

    def near(self, centre: Floats, reach: Floats) -> tuple[Ints, Ints]:
        longest = float(np.max(self.end - self.start, initial=0))
        scans, rows = pairs_near(self.mz, self.top, centre, self.rt, reach, longest)
        eluting = (self.rt[scans] >= self.start[rows]) & (self.rt[scans] <= self.end[rows])
        return scans[eluting], rows[eluting]

    def tallest(self, centre: Floats, reach: Floats) -> tuple[Ints, Ints]:
        scans, rows = self.near(centre, reach)
        order = np.lexsort((-self.height[rows], scans))
        first = order[np.unique(scans[order], return_index=True)[1]]
        return scans[first], rows[first]


def _offset(recorded: Floats, found: Floats, width: Floats) -> Offset | None:
    """The shift that most scans agree on, if they lie too far from their peaks without it."""
    if len(np.unique(found)) < FEWEST_FOR_AN_OFFSET:
        return None
    error = recorded - found
    shifts = Offset(float(np.median(error))), Offset(ppm=float(np.median(error / found)) * 1e6)
    misses = [np.abs(shift.removed(recorded) - found) / width for shift in shifts]
    best = int(np.argmin([np.median(miss) for miss in misses]))
    before, after = np.median(np.abs(error) / width), np.median(misses[best])
    return shifts[best] if before > 0.5 and after < min(before / 2, 1) else None


def window_signal(survey: Scans, rt: Floats, low: Floats, high: Floats) -> tuple[Ints, Ints]:
    """Every pair of a window and a point within it, in the survey scan nearest in time."""
    nearest = survey.nearest(rt)
    ends = np.empty((len(rt), 2), np.int64)
    for row in np.unique(nearest):
        own, start = nearest == row, survey.offsets[row]
        mz = survey.mz[start : survey.offsets[row + 1]]
        ends[own] = start + np.searchsorted(mz, np.column_stack((low[own], high[own])))
    return expand_ranges(ends[:, 0], ends[:, 1])


def _purity(
    survey: Scans, rt: Floats, low: Floats, high: Floats, mz: Floats, width: Floats
) -> Floats:
    windows, points = window_signal(survey, rt, low, high)
    is_own = np.abs(survey.mz[points] - mz[windows]) <= 2 * width[windows]
    own, total = (
        np.bincount(windows, survey.intensity[points] * part, len(rt)) for part in (is_own, 1)
    )
    return np.asarray(own / np.maximum(total, 1e-30))


def _kinds(scans: Sequence[Scan]) -> Ints:
    """A number for each way of fragmenting: method, analyser and energy."""
    numbers: dict[object, int] = {}
    ramped = (bool(scan.mobility and scan.mobility.unit != FAIMS) for scan in scans)
    keys = (
        (scan.method, scan.analyser, round(scan.energy / (RAMP_STEP if ramp else 1)))
        for scan, ramp in zip(scans, ramped, strict=True)
    )
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)


def assign_scans(
    features: pl.DataFrame,
    scans: Sequence[Scan],
    survey: Scans,
    tolerance: Tolerance,
    rt_window: float,
) -> Pairing:
    """A feature gets, for each method and energy, the scan nearest to its top from within its peak.

    A scan belongs to the features at its selected ion, else to those at its window's target, else
    to the feature that makes up most of its window.
    """
    rt, selected, low, high = (
        np.array([(s.rt, s.precursor, s.low or s.precursor, s.high or s.precursor) for s in scans])
        .reshape(-1, 4)
        .T
    )
    search, target, is_stated = _Search(features, rt, rt_window), (low + high) / 2, high > low
    reach = np.where(is_stated, (high - low) / 2, USUAL_ISOLATION)
    width = np.maximum(tolerance.at(selected), SCAN_TOLERANCE.at(selected))
    is_isolated = np.abs(selected - target) <= reach
    taken, tallest = search.tallest(target, reach)
    recorded = np.where(is_isolated, selected, target)[taken]
    if offset := _offset(recorded, search.mz[tallest], width[taken]):
        selected, target = offset.removed(selected), offset.removed(target)
    at_ion, at_target = search.near(selected, width), search.near(target, width)
    other = ~np.isin(at_target[0], at_ion[0])
    named = np.append(at_ion[0], at_target[0][other]), np.append(at_ion[1], at_target[1][other])
    is_named = np.bincount(named[0], minlength=len(rt)) > 0
    # Where precursors are exact and the window is a guess, a scan that fits none is another ion's.
    are_rough = 2 * is_named[taken].sum() < len(taken)
    left = ~is_named[taken] & (is_stated[taken] | are_rough)
    taken, tallest = taken[left], tallest[left]
    edges = target[taken] - reach[taken], target[taken] + reach[taken]
    pure = _purity(survey, rt[taken], *edges, search.mz[tallest], width[taken]) >= LEAST_PURITY
    scan, feature = np.append(named[0], taken[pure]), np.append(named[1], tallest[pure])
    is_collisional = np.array([own.is_collisional for own in scans], bool)[scan]
    pairs = pl.DataFrame(
        {
            "feature": feature,
            "scan": scan,
            "kind": _kinds(scans)[scan],
            "by_window": np.arange(len(scan)) >= len(named[0]),
            "distance": np.abs(rt[scan] - search.top[feature]),
            "is_collisional": is_collisional,
        }
    )
    nearest = (
        pairs.filter(pl.col("is_collisional") | ~pl.col("is_collisional").any().over("feature"))
        .sort("feature", "by_window", "distance", "scan")
        .unique(["feature", "kind"], keep="first", maintain_order=True)
    )
    return Pairing(
        nearest["feature"].to_numpy(),
        nearest["scan"].to_numpy(),
        np.bincount(scan, minlength=len(rt)) > 0,
        int(pure.sum()) + len(np.unique(at_target[0][other])),
        offset,
    )


def _likely_cause(unused: Sequence[Scan], survey: Scans) -> str:
    rt, mz = np.array([(scan.rt, scan.precursor) for scan in unused]).T
    outside = (mz < survey.mz.min(initial=np.inf) - 1) | (mz > survey.mz.max(initial=0) + 1)
    width = 2 * SCAN_TOLERANCE.at(mz)
    seen = np.bincount(window_signal(survey, rt, mz - width, mz + width)[0], minlength=len(mz)) > 0
    causes = {
        "lie outside the m/z range of the MS1 scans": outside,
        "are in the MS1 scans but form no peak, as with background ions; if this is an infusion, "
        "give --mode infusion": seen,
        "are absent from the MS1 scans, as when those were filtered or the precursors are "
        "recorded wrongly": ~seen & ~outside,
    }
    cause = max(causes, key=lambda text: causes[text].sum())
    return f"the precursors of {causes[cause].sum()} {cause}"


def note_pairing(pairing: Pairing, scans: Sequence[Scan], survey: Scans, notes: Notes) -> None:
    used = pairing.on_a_feature
    notes.info.append(
        f"{used.sum()} of {len(scans)} MS2 scans lie on a feature; the rest are skipped"
    )
    if pairing.by_window:
        notes.info.append(f"{pairing.by_window} of them are paired through their isolation window")
    if pairing.offset:
        notes.warnings.append(
            f"the precursors that the MS2 scans record are offset by {pairing.offset} from their "
            "MS1 peaks; the scans are paired all the same, but check the conversion"
        )
    # A target is fragmented whether it elutes or not.
    times = Counter(scan.precursor for scan in scans)
    found = {scan.precursor for scan in compress(scans, used)}
    is_targeted = 2 * sum(n for n in times.values() if n >= FEWEST_REPEATS) > len(scans)
    unused = [s for s in compress(scans, ~used) if not (is_targeted and s.precursor in found)]
    if 2 * len(unused) > len(scans):
        notes.warnings.append(
            f"most MS2 scans go unused ({len(unused)} of {len(scans)}): "
            + _likely_cause(unused, survey)
        )
