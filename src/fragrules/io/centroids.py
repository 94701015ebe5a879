"""Tells the profile scans of a run from centroids, and centroids them."""

import numpy as np

from fragrules.base.arrays import Floats, Ints

WIDEST_STEP = 0.2
UNEVEN = 1.5
"""Of the steps on the two sides of a top; beyond this, a point is missing."""
MOST_GAIN = 1.25
"""Of an apex over its top point. A peak of three points at half height needs no more."""


def looks_like_profile(mz: Floats, intensity: Floats) -> bool:
    """In a profile, the base peak has tall neighbours at equal, small steps."""
    top = int(np.argmax(intensity))
    if not 0 < top < len(mz) - 1:
        return False
    near, far = sorted(np.diff(mz[top - 1 : top + 2]))
    tall = min(intensity[top - 1], intensity[top + 1]) > 0.05 * intensity[top]
    return bool(tall and far < min(WIDEST_STEP, UNEVEN * near))


def _beside_tops(intensity: Floats) -> tuple[Ints, Ints]:
    """The lower points on the two sides of each top, which may be several equal points."""
    inner = intensity[1:-1]
    left = np.flatnonzero((inner > intensity[:-2]) & (inner >= intensity[2:]))
    top, right, last = inner[left], left + 2, len(intensity) - 1
    flat = np.arange(len(left))
    while len(flat := flat[(intensity[right[flat]] == top[flat]) & (right[flat] < last)]):
        right[flat] += 1
    falls = intensity[right] < top
    return left[falls], right[falls]


def centroids(mz: Floats, intensity: Floats) -> tuple[Floats, Floats]:
    """The apex of the Gaussian through each top and its two neighbours.

    A top of several equal points, as a saturated detector gives, counts as one in their middle.
    """
    left, right = _beside_tops(intensity)
    left_step, right_step = mz[left + 1] - mz[left], mz[right] - mz[right - 1]
    is_peak = (intensity[left] > 0) & (intensity[right] > 0)
    is_peak &= np.maximum(left_step, right_step) < UNEVEN * np.minimum(left_step, right_step)
    # Two ions lie further apart than one point; such a notch is noise on the top of one.
    before_left, after_right = (intensity.take(own, mode="clip") for own in (left - 1, right + 1))
    is_peak &= (intensity[left + 1] > before_left) & (intensity[left + 1] >= after_right)
    left, right = left[is_peak], right[is_peak]
    right -= right - left == 3  # two equal points are no flat top: the apex lies between them
    middle, top = (mz[left + 1] + mz[right - 1]) / 2, intensity[left + 1].astype(np.float64)
    # The logarithm of a Gaussian is a parabola: slope * x + bend * x^2 around the middle.
    before, after = mz[left] - middle, mz[right] - middle
    up, down = np.log(intensity[left] / top) / before, np.log(intensity[right] / top) / after
    bend = (down - up) / (after - before)
    shift = (before - up / bend) / 2
    gain = np.where(right - left > 2, 1, np.minimum(np.exp(-bend * shift**2), MOST_GAIN))
    return middle + shift, (top * gain).astype(np.float32)
