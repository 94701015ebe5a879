"""Statistics along the rows of a matrix in which NaN is a missing value."""

import numpy as np

from fragrules.base.arrays import Floats


def logarithms(values: Floats) -> Floats:
    """NaN for what is not above zero."""
    return np.log(np.where(values > 0, values, np.nan))


def divided(above: Floats | float, below: Floats) -> Floats:
    """Without the warnings: x / 0 is infinite, and 0 / 0 is NaN."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(above / below)


def counts(values: Floats) -> Floats:
    return np.asarray(np.sum(~np.isnan(values), axis=1), np.float64)


def means(values: Floats) -> Floats:
    return divided(np.nansum(values, axis=1), counts(values))


def variances(values: Floats) -> Floats:
    squares = np.nansum((values - means(values)[:, None]) ** 2, axis=1)
    return divided(squares, np.maximum(counts(values) - 1, 0))


def medians(values: Floats) -> Floats:
    if not values.shape[1]:
        return np.full(len(values), np.nan)
    ordered, rows = np.sort(values, axis=1), np.arange(len(values))
    known = counts(values).astype(np.int64)
    return np.asarray((ordered[rows, (known - 1) // 2] + ordered[rows, known // 2]) / 2)


def departures(logs: Floats) -> Floats:
    """From each row's middle. Of three or four values, the median is too often the value itself."""
    middle = medians if logs.shape[1] > 4 else means
    return logs - middle(logs)[:, None]


def median(values: Floats) -> float:
    return float(medians(values[None])[0])
