"""Explains a fragment peak as a non-negative sum of precursors' elution profiles."""

from typing import Any, NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records, kernel, record_type

MAX_PARTS = 12
SWEEPS = 3
SMALLEST_PART = 0.02
"""A precursor that cannot give this share of a peak is not tried."""
# A further profile must gain `least_gain` of a peak's weighted sum of squares, and `noise_gain`
# times its relative variance; `worst_misfit` may be left. `separation` is in seconds.
SHARING = record_type(
    least_gain="f8",
    noise_gain="f8",
    worst_misfit="f8",
    separation="f8",
    least_share="f8",
    most_yield="f8",
)


class Fit(NamedTuple):
    """One fragment peak against precursors whose profiles are sampled at its scans."""

    peak: Any
    precursors: Records
    profiles: Floats
    weights: Floats
    residual: Floats
    members: Ints
    """The precursors of the sum."""
    factors: Floats


@kernel
def _add(fit: Fit, row: int, factor: float, values: Floats) -> None:
    peak, other, profiles = fit.peak, fit.precursors[row], fit.profiles
    for scan in range(max(peak.first, other.first), min(peak.last, other.last) + 1):
        values[scan - peak.first] += factor * profiles[other.profile + scan - other.first]


@kernel
def _choose(fit: Fit, place: int, count: int, rows: Ints, limits: Any) -> None:
    """Put at `place` the one of `rows` that fits best, and elutes apart from the other members."""
    peak, precursors, profiles, weights, residual, members, factors = fit
    _add(fit, members[place], factors[place], residual)
    factors[place] = most = 0.0
    for row in rows:
        other, product, squares = precursors[row], 0.0, 1e-30
        first, shift = max(peak.first, other.first), other.profile + peak.first - other.first
        for step in range(first - peak.first, min(peak.last, other.last) + 1 - peak.first):
            value = profiles[np.uint64(shift + step)]  # unsigned, to spare the check for negatives
            weighted = weights[np.uint64(step)] * value
            product += weighted * residual[np.uint64(step)]
            squares += weighted * value
        factor = min(max(product / squares, 0.0), limits.most_yield)
        gain = factor * (2 * product - factor * squares)
        if gain > most:
            for index in range(count):
                apart = abs(other.rt - precursors[members[index]].rt)
                gain = 0.0 if index != place and apart < limits.separation else gain
        if gain > most:
            members[place], factors[place], most = row, factor, gain
    _add(fit, members[place], -factors[place], residual)


@kernel
def _misfit(fit: Fit) -> float:
    total = 0.0
    for step in range(len(fit.residual)):
        total += fit.weights[step] * fit.residual[step] ** 2
    return total


@kernel
def _refine(fit: Fit, count: int, rows: Ints, tops: Floats, limits: Any) -> None:
    """Let each member in turn give way to a better neighbour, and settle the factors."""
    for _ in range(SWEEPS):
        before = _misfit(fit)
        for place in range(count):
            top = fit.precursors[fit.members[place]].rt
            first = np.searchsorted(tops, top - limits.separation)
            stop = np.searchsorted(tops, top + limits.separation)
            _choose(fit, place, count, rows[first:stop], limits)
        for _ in range(SWEEPS):
            for place in range(count):
                _choose(fit, place, count, fit.members[place : place + 1], limits)
        if _misfit(fit) > 0.95 * before:
            break


@kernel
def _pursue(fit: Fit, rows: Ints, tops: Floats, limits: Any) -> int:
    """Cyclic matching pursuit. Returns the number of profiles in the sum; 0 if it fits badly."""
    whole = before = _misfit(fit)
    least_gain = whole * max(limits.least_gain, limits.noise_gain / fit.peak.signal_to_noise**2)
    count = 0
    while count < MAX_PARTS and before > least_gain:
        fit.members[count], fit.factors[count] = rows[0], 0.0
        members, factors, residual = fit.members.copy(), fit.factors.copy(), fit.residual.copy()
        _choose(fit, count, count + 1, rows, limits)
        if count:
            _refine(fit, count + 1, rows, tops, limits)
        after = _misfit(fit)
        if before - after < least_gain:
            for place in range(count):
                fit.members[place], fit.factors[place] = members[place], factors[place]
            for step in range(len(residual)):
                fit.residual[step] = residual[step]
            break
        count, before = count + 1, after
    return count if before <= limits.worst_misfit * whole else 0


@kernel
def split_peaks(
    fragments: Records,
    fragment_profiles: Floats,
    precursors: Records,
    precursor_profiles: Floats,
    starts: Ints,
    stops: Ints,
    limits: Any,
    parts: Records,
    part_profiles: Floats,
    wholes: Ints,
) -> tuple[int, int]:
    """Write the parts of each fragment peak that takes several of its precursors to explain.

    A part is the peak less the other members of the sum, and `wholes` has that peak's row.
    Returns how much of `parts` and of `part_profiles` was used.
    """
    members, factors = np.zeros(MAX_PARTS, np.int64), np.zeros(MAX_PARTS)
    rows, tops = np.empty(len(precursors), np.int64), np.empty(len(precursors))
    written = filled = 0
    for index in range(len(fragments)):
        peak = fragments[index]
        size = peak.last - peak.first + 1
        own = fragment_profiles[peak.profile : peak.profile + size]
        weights, residual = np.empty(size), np.empty(size)
        for step in range(size):  # counting noise: the variance grows with the signal
            weights[step], residual[step] = 1 / (own[step] + 0.02 * peak.height), own[step]
        fit = Fit(peak, precursors, precursor_profiles, weights, residual, members, factors)
        usable = 0
        for row in range(starts[index], stops[index]):
            if precursors[row].height * limits.most_yield >= SMALLEST_PART * peak.height:
                rows[usable], tops[usable], usable = row, precursors[row].rt, usable + 1
        count = _pursue(fit, rows[:usable], tops[:usable], limits) if usable > 1 else 0
        for place in range(count if count > 1 else 0):
            member, alone = precursors[members[place]], np.zeros(size)
            _add(fit, members[place], factors[place], alone)
            top = 0
            for step in range(size):
                top = step if alone[step] > alone[top] else top
            if top == 0 or top == size - 1 or alone[top] < limits.least_share * own[top]:
                continue
            parts[written], wholes[written] = peak, index
            part = parts[written]
            part.rt, part.height, part.profile = member.rt, factors[place] * member.height, filled
            for step in range(size):
                part_profiles[filled + step] = max(alone[step] + residual[step], 0.0)
            written, filled = written + 1, filled + size
    return written, filled
