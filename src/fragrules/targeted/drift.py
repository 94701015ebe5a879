"""Estimates how a whole sample departs from the model, from the peaks whose identity is clear."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fragrules.base.arrays import Floats, Ints
from fragrules.base.spread import MAD_TO_SD
from fragrules.targeted import features, kernels
from fragrules.targeted.features import COLUMNS, INTENSITY, RETENTION
from fragrules.targeted.peaks import Peaks, group_medians

MIN_ANCHORS = 5
"""With fewer, one stray peak could pull the sample to itself, so only the standard counts."""
WINDOWS_PER_RUN, MAX_REACH = 8, 10
MEDIAN_ERROR = 1.2533
MAX_DRIFT = 0.25
"""Of the model's median time. A larger shift means another LC method, and is not followed."""
SIGNIFICANT = 2.0
"""A shift of fewer standard errors is taken for noise."""


@dataclass(frozen=True)
class Anchors:
    """Ordered by peak."""

    peak: Ints
    identity: Ints


@dataclass(frozen=True)
class Observed:
    """What is scored of each peak."""

    values: Floats
    """Peaks by features."""
    doubted: Floats
    """The values if the drift were off by one standard deviation."""
    drift: Floats
    """Minutes."""


def drift_curve(expected: Floats, shifts: Floats) -> tuple[Floats, Floats]:
    """The running median of the shifts, and how far single peaks stray from it.

    Peaks that scatter without a common shift, such as noise in a blank, get neither.
    """
    count = len(expected)
    places = np.arange(count)
    widest = int(np.clip(count // (2 * WINDOWS_PER_RUN), 2, MAX_REACH))
    reach = np.clip(np.minimum(places, count - 1 - places), 1, widest)
    centres = np.clip(places, 1, count - 2)
    starts, stops = centres - reach, centres + reach + 1
    curve = kernels.window_medians(shifts, starts, stops)
    # The median of a window is one of its own points, so residuals alone understate the scatter.
    steps = np.abs(np.diff(shifts, prepend=shifts[1])) / np.sqrt(2)
    strays = np.maximum(np.abs(shifts - curve), steps)
    scatter = MAD_TO_SD * kernels.window_medians(strays, starts, stops)
    noise = SIGNIFICANT * MEDIAN_ERROR * scatter / np.sqrt(stops - starts)
    size = np.abs(curve)
    kept = np.clip(2 * size / np.maximum(noise, 1e-12) - 1, 0, 1)
    scatter = np.maximum(scatter, MAD_TO_SD * np.median(strays))
    return curve * kept, np.minimum(scatter, size * kept)


def _retention_drift(
    peaks: Peaks, anchors: Anchors, typical_rt: Floats, by_standard: Floats
) -> tuple[Floats, Floats]:
    rt, drift, doubt = peaks["rt_min"], by_standard.copy(), np.zeros(len(peaks))
    bounds = np.searchsorted(peaks.sample, np.arange(len(peaks.samples) + 1))
    expected = typical_rt[anchors.identity]
    shifts = rt[anchors.peak] - expected
    for start, stop in pairwise(bounds):
        first, last = np.searchsorted(anchors.peak, [start, stop])
        if last - first >= MIN_ANCHORS:
            order = first + np.argsort(expected[first:last], kind="stable")
            curve, scatter = drift_curve(expected[order], shifts[order])
            seen_at = np.sort(expected[order] + curve)
            drift[start:stop] = np.interp(rt[start:stop], seen_at, seen_at - expected[order])
            doubt[start:stop] = np.interp(rt[start:stop], seen_at, scatter)
    return drift, doubt


def _levelled(
    name: str, peaks: Peaks, standards: Ints, anchors: Anchors, typical: Floats
) -> Floats:
    """Intensities as if the sample held as much lipid as a typical one."""
    values = features.positive(peaks[COLUMNS[name]])
    folds = values[anchors.peak] / typical[anchors.identity]
    owners, count = peaks.sample[anchors.peak], len(peaks.samples)
    enough = np.bincount(owners[np.isfinite(folds)], minlength=count) >= MIN_ANCHORS
    levelled = values / group_medians(owners, folds, count)[peaks.sample]
    return np.where(enough[peaks.sample], levelled, features.measured(name, peaks, standards))


def uncorrected(names: Sequence[str], peaks: Peaks, standards: Ints) -> Observed:
    values = np.column_stack([features.measured(name, peaks, standards) for name in names])
    return Observed(values, values, np.zeros(len(peaks)))


def corrected(
    names: Sequence[str],
    peaks: Peaks,
    standards: Ints,
    anchors: Anchors,
    typical: dict[str, Floats],
    standard_rt: float,
) -> Observed:
    """Features with the sample's drift taken out, which puts its standard at `standard_rt`."""
    by_standard = features.of_standard(peaks["rt_min"], peaks, standards) - standard_rt
    limit = MAX_DRIFT * np.nanmedian(typical["rt"])
    by_standard = np.where(np.abs(by_standard) <= limit, by_standard, 0.0)
    near = np.abs(peaks["rt_min"][anchors.peak] - typical["rt"][anchors.identity]) <= limit
    anchors = Anchors(anchors.peak[near], anchors.identity[near])
    drift, doubt = _retention_drift(peaks, anchors, typical["rt"], by_standard)
    rt = peaks["rt_min"] - drift
    values, doubted = np.empty((2, len(peaks), len(names)))
    for column, name in enumerate(names):
        if name in RETENTION:
            values[:, column] = features.retention(name, rt, standard_rt)
            doubted[:, column] = features.retention(name, rt + doubt, standard_rt)
            continue
        if name in INTENSITY:
            values[:, column] = _levelled(name, peaks, standards, anchors, typical[name])
        else:
            values[:, column] = features.measured(name, peaks, standards)
        doubted[:, column] = values[:, column]
    return Observed(values, doubted, drift)
