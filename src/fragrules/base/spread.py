"""A standard deviation that outliers do not move."""

import numpy as np

from fragrules.base.arrays import Floats

MAD_TO_SD = 1.4826
"""Turns the median absolute deviation of normal errors into their standard deviation."""


def robust_spread(deviations: Floats) -> float:
    return float(MAD_TO_SD * np.median(np.abs(deviations)))
