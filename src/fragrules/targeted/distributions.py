"""Fits each identity's feature distributions, and chooses normal or log-normal by the KS rule."""

import math

import numpy as np
from scipy import special

from fragrules.base.arrays import Floats, Ints, offsets_of
from fragrules.targeted.model import DEGREES_OF_FREEDOM, Method

KS_LEVEL = 0.05
PRIOR_SAMPLES = 4.0
"""With the heavy-tailed likelihood, the pooled spread counts as this many samples."""
NARROWEST = 0.5
"""Of the pooled spread. Times that are rounded to a scan can agree by chance."""
GUESSED_CV = 0.01, 0.5
"""Of retention and of any other feature, if no label at all varies."""


def freedom_of(method: Method) -> float:
    return DEGREES_OF_FREEDOM if method.likelihood == "student" else 0.0


def log_top(freedom: float) -> float:
    """The log-density at the centre, for a scale of 1."""
    if not freedom:
        return -math.log(2 * math.pi) / 2
    ratio = math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)
    return ratio - math.log(freedom * math.pi) / 2


def share_of_top(deviations: Floats, freedom: float) -> Floats:
    """The density so far from the centre, over that at the centre."""
    if freedom:
        return (1 + deviations**2 / freedom) ** (-(freedom + 1) / 2)
    return np.exp(-(deviations**2) / 2)


def moments(owners: Ints, values: Floats, count: int) -> tuple[Ints, Floats, Floats]:
    """Each owner's number of values, mean and sample deviation, which is 0 if it has none."""
    known = np.isfinite(values)
    owners, values = owners[known], values[known]
    sizes = np.bincount(owners, minlength=count)
    means = np.bincount(owners, values, count) / np.where(sizes, sizes, np.nan)
    squares = np.bincount(owners, (values - means[owners]) ** 2, count)
    deviations = np.sqrt(squares / np.maximum(sizes - 1, 1))
    return sizes, means, np.where(deviations > 1e-9 * np.abs(means) + 1e-300, deviations, 0.0)


def count_normal(owners: Ints, values: Floats, count: int) -> int:
    """How many owners' values pass the Kolmogorov-Smirnov test against their fitted normal."""
    sizes, means, deviations = moments(owners, values, count)
    testable = (sizes > 2) & (deviations > 0)
    used = np.flatnonzero(np.isfinite(values) & testable[owners])
    used = used[np.lexsort((values[used], owners[used]))]
    owners = owners[used]
    fitted = special.ndtr((values[used] - means[owners]) / deviations[owners])
    below = np.arange(len(used)) - offsets_of(sizes * testable)[owners]
    gaps = np.maximum(fitted - below / sizes[owners], (below + 1) / sizes[owners] - fitted)
    widest = np.zeros(count)
    np.maximum.at(widest, owners, gaps)
    distinct, size_of = np.unique(sizes[testable], return_inverse=True)
    return int(np.sum(widest[testable] < special.smirnovi(distinct, KS_LEVEL / 2)[size_of]))


def is_lognormal(owners: Ints, values: Floats, count: int) -> bool:
    """Equation 3.16."""
    if (values <= 0).any():
        return False
    return count_normal(owners, np.log(values), count) > count_normal(owners, values, count)


def fit_feature(
    owners: Ints, values: Floats, count: int, units: Floats | None, guess: float, moderate: bool
) -> tuple[Floats, Floats]:
    """Means and deviations. An owner with one value, or equal ones, gets the pooled deviation.

    Deviations are pooled in `units`, one an owner, or relative to the mean if that is None.
    `guess` is the deviation in those units if no owner has any.
    """
    sizes, means, deviations = moments(owners, values, count)
    if units is None:
        units = np.where(means != 0, np.abs(means), 1.0)
    varies = deviations > 0
    pooled = units * (np.median((deviations / units)[varies]) if varies.any() else guess)
    if moderate:
        own = np.maximum(sizes - 1, 0)
        variances = (own * deviations**2 + PRIOR_SAMPLES * pooled**2) / (own + PRIOR_SAMPLES)
        deviations = np.maximum(np.sqrt(variances), NARROWEST * pooled)
    return means, np.where(sizes > 0, np.where(varies, deviations, pooled), np.nan)
