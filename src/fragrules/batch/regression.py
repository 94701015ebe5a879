"""Robust local linear regression."""

import numpy as np

from fragrules.base.arrays import Bools, Floats

KNOTS = 80
FEWEST_NEIGHBOURS = 15
ROUNDS = 4
REJECTION = 6.0
"""A residual of this many local median residuals has no weight (Cleveland 1979)."""


def _medians(values: Floats, counted: Bools) -> Floats:
    ordered = np.sort(np.where(counted, values, np.inf), axis=1)
    return np.take_along_axis(ordered, counted.sum(axis=1, keepdims=True) // 2, axis=1)


def local_regression(x: Floats, y: Floats, span: float, noise: float) -> tuple[Floats, Floats]:
    """Knots among `x`, and the fitted `y` at each.

    Each knot has a line through the nearest `span` of the points, with tricube weights for
    distance and bisquare weights for residuals. Residuals are judged by their neighbours', so a
    stretch of strong drift is not mistaken for outliers; `noise` is the least that is expected.
    """
    order = np.argsort(x, kind="stable")
    x, y = x[order], y[order]
    # Knots sit on points, since a line that reaches into a gap is not to be trusted.
    even = np.searchsorted(x, np.linspace(x[0], x[-1], KNOTS))
    knots = np.unique(x[np.clip(np.concatenate([even - 1, even]), 0, len(x) - 1)])
    count = min(max(round(span * len(x)), FEWEST_NEIGHBOURS), len(x))
    firsts = np.searchsorted((x[: len(x) - count] + x[count:]) / 2, knots)
    rows = firsts[:, None] + np.arange(count)
    offset, value = x[rows] - knots[:, None], y[rows]
    distance = np.sort(np.abs(offset), axis=1)
    # Where points are sparse, that many of them would reach over too many bends.
    least = distance[:, min(FEWEST_NEIGHBOURS, count) - 1, None]
    reach = 1.05 * np.clip(span * (x[-1] - x[0]) / 2, least, distance[:, -1:]) + 1e-9
    offset = offset / reach
    inside = np.abs(offset) < 1
    nearness = inside * (1 - np.abs(offset) * offset * offset)
    nearness *= nearness * nearness

    level = _medians(value, inside)
    residual = value - level
    for _ in range(ROUNDS):
        scale = np.maximum(_medians(np.abs(residual), inside), noise)
        weight = nearness * np.maximum(1 - (residual / (REJECTION * scale)) ** 2, 0) ** 2
        weight /= weight.sum(axis=1, keepdims=True)
        middle, mean = ((weight * part).sum(axis=1, keepdims=True) for part in (offset, value))
        centred = offset - middle
        # The small constant keeps the slope tame where the points nearly coincide.
        spread = (weight * centred**2).sum(axis=1, keepdims=True) + 1e-3
        slope = (weight * centred * value).sum(axis=1, keepdims=True) / spread
        level = mean - slope * middle
        residual = value - level - slope * offset
    return knots, level[:, 0]
