"""A model's numbers as arrays: fitted to labelled peaks, or taken from a stored model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.targeted import distributions, drift, features
from fragrules.targeted.features import INTENSITY, RETENTION
from fragrules.targeted.identities import Identities
from fragrules.targeted.model import Feature, Identity, Method, Spread, TargetedModel
from fragrules.targeted.peaks import Peaks, best_of_each, distinct, group_medians

USUAL_FALL = 0.5
"""How far a log-density lies below its top on average, which is exact for a normal one."""


@dataclass(frozen=True)
class Design:
    """What is settled before any number is fitted."""

    method: Method
    names: Sequence[str]
    """Of the features."""
    identities: Identities
    standard: int
    matrix_column: str | None
    matrices: Sequence[str]

    def matrix_of(self, peaks: Peaks) -> Ints:
        """Each peak's column of the priors. The last is for no matrix, or an unknown one."""
        if self.matrix_column not in peaks.frame.columns:
            return np.full(len(peaks), len(self.matrices))
        places = {name: place for place, name in enumerate(self.matrices)}
        column = peaks.frame[self.matrix_column or ""].cast(str)
        return column.replace_strict(places, default=len(places), return_dtype=pl.Int64).to_numpy()


@dataclass(frozen=True)
class Classifier:
    design: Design
    is_log: Bools
    typical: dict[str, Floats]
    means: Floats
    """Identities by features, like `deviations`. NaN where a feature was never seen."""
    deviations: Floats
    samples: Ints
    priors: Floats
    """Identities by matrices."""

    @property
    def standard_rt(self) -> float:
        return _standard_rt(self.typical, self.design.standard)

    @property
    def counts_jacobian(self) -> Bools:
        """The factor 1/x of a log-normal density is the same for all of a peak's identities.

        It matters only against the cut-off, where it favours small peaks. BATL's rule has it.
        """
        return self.is_log & (self.design.method.cutoff == "minimum")

    @cached_property
    def usual_terms(self) -> Floats:
        """Identities by features: what a true peak usually scores on that transition.

        It stands in for a missing value, so that this favours no identity, nor "unassigned".
        """
        top = distributions.log_top(distributions.freedom_of(self.design.method))
        own = top - USUAL_FALL - np.log(self.deviations) - self.means * self.counts_jacobian
        transition = self.design.identities.transition
        shared = [distributions.moments(transition, column, len(own))[1] for column in own.T]
        return np.nan_to_num(np.column_stack(shared)[transition])

    def stored_features(self) -> tuple[Feature, ...]:
        return tuple(
            Feature(name=name, distribution="lognormal" if is_log else "normal")
            for name, is_log in zip(self.design.names, self.is_log, strict=True)
        )

    def stored_identity(self, index: int, cutoff: float) -> Identity:
        known = self.design.identities
        fitted = zip(self.design.names, self.means[index], self.deviations[index], strict=True)
        return Identity(
            label=known.label[index],
            q1=known.q1[index],
            q3=known.q3[index],
            is_standard=bool(known.is_standard[index]),
            samples=int(self.samples[index]),
            typical={k: v[index] for k, v in self.typical.items() if np.isfinite(v[index])},
            features={n: Spread(mean=mean, sd=sd) for n, mean, sd in fitted if np.isfinite(mean)},
            prior=self.priors[index, -1],
            matrix_priors=dict(zip(self.design.matrices, self.priors[index, :-1], strict=True)),
            cutoff=cutoff if np.isfinite(cutoff) else None,
        )


def _standard_rt(typical: dict[str, Floats], standard: int) -> float:
    # A validation fold can hold every sample that has the standard.
    return float(np.nan_to_num(typical["rt"][standard], nan=float(np.nanmedian(typical["rt"]))))


def from_model(model: TargetedModel) -> Classifier:
    stored, names = model.identities, [feature.name for feature in model.features]
    identities = Identities(
        pl.Series([it.label for it in stored]),
        np.array([it.q1 for it in stored]),
        np.array([it.q3 for it in stored]),
        np.array([it.is_standard for it in stored]),
        model.method.mz_tolerance,
    )
    matrices = list(stored[0].matrix_priors)
    spreads = [[it.features.get(name) for name in names] for it in stored]
    return Classifier(
        Design(model.method, names, identities, model.standard, model.matrix_column, matrices),
        np.array([feature.distribution == "lognormal" for feature in model.features]),
        {n: np.array([it.typical.get(n, np.nan) for it in stored]) for n in ("rt", *INTENSITY)},
        np.array([[s.mean if s else np.nan for s in row] for row in spreads]),
        np.array([[s.sd if s else np.nan for s in row] for row in spreads]),
        np.array([it.samples for it in stored]),
        np.array([[*(it.matrix_priors[m] for m in matrices), it.prior] for it in stored]),
    )


def _priors(design: Design, peaks: Peaks, truth: Ints) -> tuple[Ints, Floats]:
    """Equation 3.15: the share of samples that have an identity, by matrix and over all."""
    count, columns = len(design.identities), len(design.matrices) + 1
    matrix = design.matrix_of(peaks)[np.searchsorted(peaks.sample, range(len(peaks.samples)))]
    sample, identity = np.divmod(distinct(peaks.sample * count + truth), count)
    seen = np.bincount(identity * columns + matrix[sample], minlength=count * columns)
    seen, totals = seen.reshape(count, columns), np.bincount(matrix, minlength=columns)
    seen[:, -1], totals[-1] = seen.sum(axis=1), totals.sum()
    seen[:, totals == 0], totals[totals == 0] = seen[:, -1:], totals[-1]
    pseudocount = design.method.pseudocount
    return seen[:, -1], (seen + pseudocount) / (totals + pseudocount) * (seen[:, -1:] > 0)


def _pooling(name: str, is_log: bool, values: Floats, rt: Floats) -> tuple[Floats | None, float]:
    """The units in which a feature's deviations are alike, and a guess in those units."""
    of_retention, of_others = distributions.GUESSED_CV
    same = np.ones(len(rt))
    if name not in RETENTION:
        is_signed = bool((values <= 0).any())
        return (same if is_log or is_signed else None), of_others
    centre = float(np.nanmedian(values)) if np.isfinite(values).any() else 1.0
    size = centre if name == "relative_rt" else float(np.nanmedian(rt))
    return same, of_retention * size / (centre if is_log else 1)


def fit(design: Design, peaks: Peaks, truth: Ints, is_log: Bools | None = None) -> Classifier:
    """`truth` is each peak's identity. Without `is_log`, the KS rule decides it."""
    count, names = len(design.identities), design.names
    standards = np.full(len(peaks.samples), -1)
    own = np.flatnonzero(truth == design.standard)
    own = own[best_of_each(peaks.sample[own], -peaks.intensity[own])]
    standards[peaks.sample[own]] = own
    typical = {
        name: group_medians(truth, features.measured(name, peaks, standards), count)
        for name in ("rt", *INTENSITY)
    }
    if design.method.drift:
        anchors = drift.Anchors(np.arange(len(peaks)), truth)
        standard_rt = _standard_rt(typical, design.standard)
        values = drift.corrected(names, peaks, standards, anchors, typical, standard_rt).values
    else:
        values = drift.uncorrected(names, peaks, standards).values
    if is_log is None:
        is_log = np.array([distributions.is_lognormal(truth, v, count) for v in values.T])
    moderate, scaled = design.method.likelihood == "student", features.transformed(values, is_log)
    means, deviations = np.empty((2, count, len(names)))
    for column, name in enumerate(names):
        units, guess = _pooling(name, is_log[column], values[:, column], typical["rt"])
        means[:, column], deviations[:, column] = distributions.fit_feature(
            truth, scaled[:, column], count, units, guess, moderate
        )
    return Classifier(design, is_log, typical, means, deviations, *_priors(design, peaks, truth))
