"""The three rules that turn scores into identities, with "unassigned" open to every peak."""

from dataclasses import dataclass

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import FragrulesError, suggest
from fragrules.targeted import kernels
from fragrules.targeted.identities import Candidates
from fragrules.targeted.peaks import best_of_each

RULES = ("mwbm", "map", "constrained-map")
NO_CUTOFF_MARGIN = 50.0
"""Without a cut-off, "unassigned" scores this far below a contest's worst pair."""


@dataclass(frozen=True)
class Decision:
    """One value a peak. An identity of -1 means none."""

    identity: Ints
    posterior: Floats
    runner_up: Ints
    runner_up_posterior: Floats


def check_rule(rule: str) -> None:
    if rule not in RULES:
        raise FragrulesError(f'the rule "{rule}" is unknown; {suggest(rule, RULES)}')


def gains_over_unassigned(pairs: Candidates, scores: Floats, cutoffs: Floats) -> Floats:
    """Each score less its peak's cut-off. `cutoffs` has one value a pair, NaN for none."""
    lowest = np.full(len(pairs.contest), np.nan)
    with np.errstate(invalid="ignore"):
        np.fmin.at(lowest, pairs.peak, cutoffs)
    floors = lowest[pairs.peak]
    if np.isnan(floors).any():
        _, contest = np.unique(pairs.contest[pairs.peak], return_inverse=True)
        worst = scores[best_of_each(contest, scores)][contest]
        floors = np.where(np.isnan(floors), worst - NO_CUTOFF_MARGIN, floors)
    return np.asarray(scores - floors)


def _ranks_within(groups: Ints, members: Ints) -> Ints:
    """Numbers each group's distinct members from 0. `groups` must be sorted."""
    span = int(members.max(initial=0)) + 1
    distinct, ranks = np.unique(groups * span + members, return_inverse=True)
    return ranks - np.searchsorted(distinct, groups * span)


def _matching(pairs: Candidates, gains: Floats) -> tuple[Bools, Floats]:
    chosen, support = gains > 0, gains.copy()
    contests = pairs.contest[pairs.peak]
    _, numbers, sizes = np.unique(contests, return_inverse=True, return_counts=True)
    open_pairs = np.flatnonzero(sizes[numbers] > 1)
    open_pairs = open_pairs[np.argsort(numbers[open_pairs], kind="stable")]
    groups = numbers[open_pairs]
    offsets = np.flatnonzero(np.diff(groups, prepend=-1, append=-1))
    taken, backing = np.zeros(len(groups), np.int64), np.empty(len(groups))
    kernels.match_contests(
        offsets, _ranks_within(groups, pairs.identity[open_pairs]),
        _ranks_within(groups, pairs.peak[open_pairs]), gains[open_pairs], taken, backing,
    )  # fmt: skip
    chosen[open_pairs], support[open_pairs] = taken, backing
    return chosen, support


def _greedy(pairs: Candidates, scores: Floats, gains: Floats) -> Bools:
    order = np.argsort(-scores, kind="stable")
    slots = pairs.contest[pairs.peak] * (int(pairs.identity.max(initial=0)) + 1) + pairs.identity
    peaks, slots = (np.unique(keys, return_inverse=True)[1] for keys in (pairs.peak, slots))
    chosen = np.zeros(len(gains), np.int64)
    kernels.match_greedily(order[gains[order] > 0], peaks, slots, chosen)
    return chosen > 0


def _posteriors(peaks: Ints, support: Floats, count: int) -> Floats:
    """Normalised over each peak's identities and "unassigned", whose support is 0."""
    top = np.zeros(count)
    np.maximum.at(top, peaks, support)
    odds = np.exp(support - top[peaks])
    return np.asarray(odds / (np.bincount(peaks, odds, count) + np.exp(-top))[peaks])


def decide(
    pairs: Candidates, scores: Floats, cutoffs: Floats, rule: str, min_posterior: float = 0.0
) -> Decision:
    """`scores` are log prior plus log likelihood; they and `cutoffs` have one value a pair."""
    support = gains = gains_over_unassigned(pairs, scores, cutoffs)
    if rule == "mwbm":
        chosen, support = _matching(pairs, gains)
    elif rule == "constrained-map":
        chosen = _greedy(pairs, scores, gains)
    else:
        chosen = np.zeros(len(gains), bool)
        chosen[best_of_each(pairs.peak, -gains)] = True
        chosen &= gains > 0
    count = len(pairs.contest)
    posteriors = _posteriors(pairs.peak, support, count)
    chosen &= posteriors >= min_posterior

    def by_peak(places: Ints) -> tuple[Ints, Floats]:
        identity, posterior = np.full(count, -1), np.full(count, np.nan)
        identity[pairs.peak[places]] = pairs.identity[places]
        posterior[pairs.peak[places]] = posteriors[places]
        return identity, posterior

    others = np.flatnonzero(~chosen)
    second = others[best_of_each(pairs.peak[others], -support[others])]
    return Decision(*by_peak(np.flatnonzero(chosen)), *by_peak(second))
