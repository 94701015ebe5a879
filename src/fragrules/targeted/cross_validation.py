"""Scores each training sample with a model that has not seen it, and derives the cut-offs."""

from dataclasses import dataclass

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import FragrulesError
from fragrules.base.progress import Progress
from fragrules.targeted.classifier import Classifier, fit
from fragrules.targeted.features import RETENTION
from fragrules.targeted.identities import Candidates
from fragrules.targeted.peaks import Peaks, group_medians
from fragrules.targeted.scoring import Likelihoods, score

BELOW_MINIMUM = 1e-10
"""The thesis's constant c."""
KEPT_SHARE = 0.995
LEAST_ALLOWANCE, ALLOWANCE_PER_TIME = 7.0, 3.0
"""A few samples of one batch show less variety than the next batch will."""


@dataclass(frozen=True)
class HeldOut(Likelihoods):
    """Of all folds together."""

    is_true: Bools
    fold: Ints
    """Of each peak, like the rest."""
    is_given: Bools
    is_known: Bools
    """Whether the other folds have the peak's label."""
    values: Floats
    """Peaks by features, as they were scored."""


def assign_folds(samples: int, folds: int | str) -> Ints:
    """Samples take turns in order of name, so that a rerun makes the same folds."""
    if folds == "loo":
        return np.arange(samples)
    if not str(folds).isdecimal() or int(folds) < 2:
        raise FragrulesError(f'folds must be a number from 2 or "loo", not "{folds}"')
    return np.arange(samples) % min(int(folds), samples)


def hold_out(
    whole: Classifier, peaks: Peaks, truth: Ints, folds: int | str, progress: Progress
) -> HeldOut:
    """`truth` is -1 for a peak without a label, which is scored but never trained on."""
    fold = assign_folds(len(peaks.samples), folds)[peaks.sample]
    count, width = int(fold.max()) + 1, len(whole.design.names)
    contest, is_given, is_known = np.full(len(peaks), -1), *np.zeros((2, len(peaks)), bool)
    values = np.full((len(peaks), width), np.nan)
    parts: list[tuple[Ints, Ints, Floats, Floats]]
    parts = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty((0, width)), np.empty(0))]
    for number in range(count):
        progress("Validating", number / count)
        taught, tested = (fold != number) & (truth >= 0), np.flatnonzero(fold == number)
        if not taught.any():
            continue
        classifier = fit(whole.design, peaks.select(taught), truth[taught], whole.is_log)
        found = score(classifier, peaks.select(fold == number))
        contest[tested] = found.pairs.contest * count + number
        is_given[tested], values[tested] = found.given >= 0, found.observed.values
        is_known[tested] = (truth[tested] >= 0) & (classifier.samples[truth[tested]] > 0)
        pairs = found.pairs
        parts.append((tested[pairs.peak], pairs.identity, found.terms, found.log_priors))
    peak, identity, terms, log_priors = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(peak, kind="stable")
    pairs = Candidates(peak[order], identity[order], contest)
    is_true = pairs.identity == truth[pairs.peak]
    return HeldOut(
        pairs, terms[order], log_priors[order], is_true, fold, is_given, is_known, values
    )


def cutoffs(classifier: Classifier, identity: Ints, scores: Floats, columns: list[int]) -> Floats:
    """Each identity's cut-off, shared by its transition, from held-out scores of true pairs.

    `columns` are the features that the scores hold.
    """
    rule, count = classifier.design.method.cutoff, len(classifier.samples)
    if rule == "none":
        return np.full(count, np.nan)
    medians = group_medians(identity, scores, count)
    falls = medians[identity] - scores
    times = sum(classifier.design.names[column] in RETENTION for column in columns)
    allowance = LEAST_ALLOWANCE + ALLOWANCE_PER_TIME * times
    if len(falls):
        allowance = max(allowance, float(np.quantile(falls, KEPT_SHARE)))
    # For an identity that was seen once, and so could not be held out.
    usual = np.log(classifier.priors[:, -1]) + classifier.usual_terms[:, columns].sum(axis=1)
    own = np.where(np.isnan(medians), usual, medians) - allowance
    if rule == "minimum":
        own[identity] = np.inf
        np.minimum.at(own, identity, scores - BELOW_MINIMUM)
    transition, lowest = classifier.design.identities.transition, np.full(count, np.inf)
    np.minimum.at(lowest, transition, own)
    return lowest[transition]
