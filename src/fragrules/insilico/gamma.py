"""Score distributions: a share of zeros, and one or two gamma distributions for the rest."""

import numpy as np
from pydantic import Field
from scipy import optimize, special, stats

from fragrules.base.arrays import Floats
from fragrules.base.binding import Model

MAX_SHAPE = 400.0
"""Replicates of one spectrum would otherwise give a spike; this is a spread of 5%."""
MIN_COMPONENT_SCORES = 10
MIN_BIC_GAIN = 10.0
"""What a mixture must gain over one gamma: "very strong" on Kass and Raftery's scale."""
_EM_ROUNDS = 200
_DIGITS = 8


class Gamma(Model):
    weight: float = Field(gt=0, le=1)
    shape: float = Field(gt=0)
    scale: float = Field(gt=0)

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    def log_density(self, scores: Floats) -> Floats:
        """Times the weight."""
        constant = (
            np.log(self.weight) - special.gammaln(self.shape) - self.shape * np.log(self.scale)
        )
        return np.asarray(constant + (self.shape - 1) * np.log(scores) - scores / self.scale)


class Distribution(Model):
    count: int = Field(ge=1)
    """The scores that it was fitted on."""
    components: tuple[Gamma, ...] = Field(min_length=1)
    """Their weights fall short of 1 by the share of zeros."""

    def log_density(self, scores: Floats) -> Floats:
        """For scores above zero."""
        return np.asarray(np.logaddexp.reduce([c.log_density(scores) for c in self.components]))

    @property
    def mean(self) -> float:
        """Of the scores above zero."""
        weights = [c.weight for c in self.components]
        return float(np.average([c.mean for c in self.components], weights=weights))

    def upper_end(self) -> float:
        return max(float(stats.gamma.isf(1e-6, c.shape, scale=c.scale)) for c in self.components)


def _fit_gamma(scores: Floats, weights: Floats) -> Gamma:
    """By maximum likelihood; scipy's own fit takes no weights."""
    mean = float(np.average(scores, weights=weights))
    spread = np.log(mean) - np.average(np.log(scores), weights=weights)

    def excess(shape: float) -> float:
        return float(np.log(shape) - special.digamma(shape) - spread)

    shape = MAX_SHAPE if excess(MAX_SHAPE) >= 0 else optimize.brentq(excess, 1e-4, MAX_SHAPE)
    return Gamma(weight=float(weights.mean()), shape=shape, scale=mean / shape)


def _fit_mixture(scores: Floats) -> list[Gamma] | None:
    """Two gammas by expectation maximisation, or None if one of them dwindles."""
    upper, before = (scores > scores.mean()).astype(float), -np.inf
    for _ in range(_EM_ROUNDS):
        if min(upper.sum(), (1 - upper).sum()) < MIN_COMPONENT_SCORES:
            return None
        parts = [_fit_gamma(scores, 1 - upper), _fit_gamma(scores, upper)]
        low, high = (part.log_density(scores) for part in parts)
        upper, likelihood = special.expit(high - low), np.logaddexp(low, high).sum()
        if likelihood - before < 1e-4:
            break
        before = likelihood
    return parts


def _is_bimodal(parts: list[Gamma]) -> bool:
    """Whether the density dips between the two means."""
    low, high = sorted(part.mean for part in parts)
    between = np.linspace(low, high, 100)
    slope = np.diff(np.logaddexp(*(part.log_density(between) for part in parts)))
    return bool(np.any((slope[:-1] < 0) & (slope[1:] > 0)))


def fit_distribution(scores: Floats) -> Distribution:
    """At least one score must be above zero."""
    above = scores[scores > 0]
    parts = [_fit_gamma(above, np.ones(len(above)))]
    if (mixture := _fit_mixture(above)) and _is_bimodal(mixture):
        mixed = np.logaddexp(*(part.log_density(above) for part in mixture))
        gain = 2 * (mixed - parts[0].log_density(above)).sum() - 3 * np.log(len(above))
        parts = mixture if gain > MIN_BIC_GAIN else parts

    def rounded(value: float) -> float:
        return float(f"{value:.{_DIGITS}g}")

    share = len(above) / len(scores)
    components = tuple(
        Gamma(weight=rounded(p.weight * share), shape=rounded(p.shape), scale=rounded(p.scale))
        for p in parts
    )
    return Distribution(count=len(scores), components=components)
