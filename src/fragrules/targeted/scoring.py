"""Scores every peak against the identities on its transition. No label counts but a standard's."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.targeted import distributions, drift, features, kernels
from fragrules.targeted.classifier import Classifier
from fragrules.targeted.decisions import decide
from fragrules.targeted.identities import Candidates
from fragrules.targeted.peaks import Peaks, best_of_each, distinct

ANCHOR_POSTERIOR = 0.9
SAME_TRACE = 0.05
SHAPE_LIMIT, FORGIVEN = 3.0, 0.9
"""Not all is forgiven, so that of two odd peaks at one time the less odd still wins."""


@dataclass(frozen=True)
class Likelihoods:
    pairs: Candidates
    terms: Floats
    """Log-likelihoods, pairs by features."""
    log_priors: Floats

    def scores(self, classifier: Classifier, columns: list[int] | None = None) -> Floats:
        """Log prior plus log-likelihood, over these features or all.

        Size and shape change with the load on the column. So with the pooled cut-off they choose
        among a peak's identities in full, but count against all of them only up to a limit.
        """
        names = classifier.design.names
        columns = list(range(len(names))) if columns is None else columns
        scores = np.asarray(self.log_priors + self.terms[:, columns].sum(axis=1))
        others = [column for column in columns if names[column] not in features.RETENTION]
        if classifier.design.method.cutoff != "pooled" or len(others) in (0, len(columns)):
            return scores
        usual = classifier.usual_terms[:, others].sum(axis=1)[self.pairs.identity]
        falls = np.full(len(self.pairs.contest), np.inf)
        np.minimum.at(falls, self.pairs.peak, usual - self.terms[:, others].sum(axis=1))
        excess = np.maximum(falls[self.pairs.peak] - SHAPE_LIMIT, 0)
        return np.asarray(scores + FORGIVEN * excess)


@dataclass(frozen=True)
class Scored(Likelihoods):
    given: Ints
    """For each peak, the standard that its label names, or -1. Such a peak is in no pair."""
    standards: Ints
    """For each sample, the peak of the model's standard, or -1."""
    observed: drift.Observed


def _terms(classifier: Classifier, pairs: Candidates, observed: drift.Observed) -> Floats:
    values = features.transformed(observed.values, classifier.is_log)
    doubts = features.transformed(observed.doubted, classifier.is_log) - values
    freedom = distributions.freedom_of(classifier.design.method)
    terms = np.empty((len(pairs.peak), values.shape[1]))
    kernels.log_likelihoods(
        pairs.peak, pairs.identity, values, doubts, classifier.means, classifier.deviations,
        freedom, distributions.log_top(freedom), terms,
    )  # fmt: skip
    terms -= values[pairs.peak] * classifier.counts_jacobian
    return np.where(np.isfinite(terms), terms, classifier.usual_terms[pairs.identity])


def _find_standard(classifier: Classifier, peaks: Peaks, pairs: Candidates, given: Ints) -> Ints:
    """The peak with its label; else one marked as a standard; else the largest on its trace."""
    design = classifier.design
    own = pairs.peak[pairs.identity == design.standard]
    is_named = given[own] == design.standard
    is_marked = peaks.frame["is_internal_standard"].to_numpy()[own]
    own, is_named, is_marked = (
        it[is_named | (given[own] < 0)] for it in (own, is_named, is_marked)
    )
    distance = np.abs(peaks["rt_min"][own] - classifier.standard_rt)
    transition = design.identities.transition
    is_alone = np.sum(transition == transition[design.standard]) == 1
    size = np.nan_to_num(peaks.intensity[own]) * is_alone
    own = own[best_of_each(peaks.sample[own], ~is_named, ~is_marked, -size, distance)]
    standards = np.full(len(peaks.samples), -1)
    standards[peaks.sample[own]] = own
    return standards


def _in_elution_order(classifier: Classifier, peaks: Peaks, pairs: Candidates) -> Ints:
    """A guess that no drift can spoil: a contest's largest peaks are its identities, in order."""
    contest = pairs.contest[pairs.peak]
    expected = classifier.typical["rt"][pairs.identity]
    wanted = (
        pl.DataFrame({"contest": contest, "identity": pairs.identity, "rt": expected})
        .unique(["contest", "identity"])
        .sort("contest", "rt", "identity")
        .with_columns(place=pl.int_range(pl.len()).over("contest"), k=pl.len().over("contest"))
    )
    own = distinct(pairs.peak)
    size = np.nan_to_num(peaks.intensity[own])
    found = (
        pl.DataFrame({"contest": pairs.contest[own], "peak": own, "size": size})
        .with_columns(rt=peaks["rt_min"][own])
        .join(wanted.select("contest", "k").unique(), "contest")
        .sort("contest", -pl.col("size"), "peak")
        .filter(pl.int_range(pl.len()).over("contest") < pl.col("k"))
        .filter(pl.len().over("contest") == pl.col("k"))
        .sort("contest", "rt", "peak")
        .with_columns(place=pl.int_range(pl.len()).over("contest"))
        .join(wanted, ["contest", "place"])
    )
    guess = np.full(len(peaks), -1)
    guess[found["peak"].to_numpy()] = found["identity"].to_numpy()
    return guess


def _is_off_trace(classifier: Classifier, peaks: Peaks, pairs: Candidates) -> Bools:
    """Whether the sample has a trace that is nearer to the identity's than the peak's is.

    Traces 0.1 apart record the same ions, and two copies of a peak would otherwise tie.
    """
    known = classifier.design.identities
    off = np.abs(peaks["q1"][pairs.peak] - known.q1[pairs.identity])
    off += np.abs(peaks["q3"][pairs.peak] - known.q3[pairs.identity])
    _, slot = np.unique(peaks.sample[pairs.peak] * len(known) + pairs.identity, return_inverse=True)
    return np.asarray(off > off[best_of_each(slot, off)][slot] + SAME_TRACE)


def score(classifier: Classifier, peaks: Peaks, excluded: Bools | None = None) -> Scored:
    """Peaks that are `excluded` get no candidates, unless they are standards."""
    design, count = classifier.design, len(classifier.design.identities)
    pairs = design.identities.candidates(peaks)
    pairs = pairs.select(classifier.samples[pairs.identity] > 0)
    named = design.identities.is_standard[pairs.identity] & design.identities.labelled(peaks, pairs)
    given = np.full(len(peaks), -1)
    given[pairs.peak[named]] = pairs.identity[named]
    standards = _find_standard(classifier, peaks, pairs, given)
    slots = peaks.sample[pairs.peak] * count + pairs.identity
    priors = classifier.priors[pairs.identity, design.matrix_of(peaks)[pairs.peak]]
    is_open = (priors > 0) & (given[pairs.peak] < 0) & ~np.isin(slots, slots[named])
    if excluded is not None:
        is_open &= ~excluded[pairs.peak] | (standards[peaks.sample[pairs.peak]] == pairs.peak)
    pairs, log_priors = pairs.select(is_open), np.log(priors[is_open])
    log_priors -= design.method.off_trace_penalty * _is_off_trace(classifier, peaks, pairs)

    def scored(observed: drift.Observed) -> Scored:
        terms = _terms(classifier, pairs, observed)
        return Scored(pairs, terms, log_priors, given, standards, observed)

    def anchored(guess: Ints) -> Scored:
        guess = np.where(given >= 0, given, guess)
        anchors = drift.Anchors(np.flatnonzero(guess >= 0), guess[guess >= 0])
        typical, standard_rt = classifier.typical, classifier.standard_rt
        return scored(
            drift.corrected(design.names, peaks, standards, anchors, typical, standard_rt)
        )

    if not design.method.drift:
        return scored(drift.uncorrected(design.names, peaks, standards))
    rough = anchored(_in_elution_order(classifier, peaks, pairs))
    no_cutoffs = np.full(len(log_priors), np.nan)
    confident = decide(pairs, rough.scores(classifier), no_cutoffs, "mwbm", ANCHOR_POSTERIOR)
    return anchored(confident.identity)
