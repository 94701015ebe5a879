"""Describes mass errors: their centre over m/z and time, their spread and their reach."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.spread import robust_spread
from fragrules.chem.tolerance import Tolerance

PRECURSOR_KNEES, FRAGMENT_KNEES = (0.0, 400.0), (200.0, 400.0)
"""Below its knee, in m/z, an accurate analyser's error is constant in daltons, not in ppm."""
COARSE = 0.01
"""A larger spread, in daltons, is taken to be the same at every m/z."""
LEAST_SPREAD = Tolerance(1.0)
"""Files of computed precursors have no spread at all; no instrument is trusted beyond this."""
SPREADS_PER_REACH = 5.0
RIM, RIM_SHARE, STRAYS = 0.6, 0.02, 2
"""Errors have heavy tails: the reach grows while its outer part holds more than stray calls."""
NEAR_PPM = 12.0
"""So near, calls beyond the reach count too: they are a second batch sooner than isobars."""
GROWTH, MOST_GROWTHS = 1.4, 4
IONS_PER_KNOT, MOST_KNOTS = 8, 8
LEAST_GAIN = 0.9
"""A curve is kept if it shrinks the errors of ions that it was not fitted to, to this share."""


class Errors(NamedTuple):
    expected: Floats
    ppm: Floats
    rt: Floats
    """NaN where unknown."""


class Curve(NamedTuple):
    """Straight between its knots, and level beyond them."""

    knots: tuple[float, ...] = (0.0,)
    ppm: tuple[float, ...] = (0.0,)

    def at(self, x: Floats) -> Floats:
        return np.asarray(np.nan_to_num(np.interp(x, self.knots, self.ppm)))

    @property
    def span(self) -> float:
        return max(self.ppm) - min(self.ppm)


LEVEL = Curve()


@dataclass(frozen=True)
class MassError:
    offset: float = 0.0
    """In ppm. The curves add to it."""
    by_mz: Curve = LEVEL
    by_time: Curve = LEVEL
    spread: Tolerance = LEAST_SPREAD
    """The standard deviation about that centre."""
    reach: Tolerance = LEAST_SPREAD
    """Holds nearly every true match."""
    scatter: float = 0.0
    """The spread as one figure in ppm, without a floor."""

    @property
    def is_constant(self) -> bool:
        return not (self.by_mz.span or self.by_time.span)

    @property
    def swing(self) -> float:
        """How far the curves lead from the offset at most, in ppm."""
        return sum(max(map(abs, curve.ppm)) for curve in (self.by_mz, self.by_time))

    def centre(self, mz: Floats, rt: Floats) -> Floats:
        return self.offset + self.by_mz.at(mz) + self.by_time.at(rt)


def _medians(x: Floats, ppm: Floats, count: int) -> Curve:
    """Through the medians of equal parts, and on to the first and last `x`."""
    parts = np.array_split(np.argsort(x, kind="stable"), count)
    knots, first = np.unique([np.median(x[part]) for part in parts], return_index=True)
    values = np.array([np.median(ppm[part]) for part in parts])[first]
    if len(knots) < 2:
        return LEVEL
    slopes, gaps = np.diff(values) / np.diff(knots), np.diff(knots)
    before, after = min(knots[0] - x.min(), gaps[0]), min(x.max() - knots[-1], gaps[-1])
    return Curve(
        (knots[0] - before, *knots, knots[-1] + after),
        (values[0] - before * slopes[0], *values, values[-1] + after * slopes[-1]),
    )


def _curve(x: Floats, ppm: Floats) -> tuple[Curve, float]:
    """The curve that best predicts left-out ions, and the share of the error that it leaves."""
    x, ppm = x[np.isfinite(x)], ppm[np.isfinite(x)]
    # An ion that was seen many times is left out as a whole, or it would vouch for itself.
    ions, ion = np.unique(x.round(1), return_inverse=True)
    if len(ions) < 2 * IONS_PER_KNOT or (spread := robust_spread(ppm)) < LEAST_SPREAD.ppm / 2:
        return LEVEL, 1.0

    def share_left(count: int) -> float:
        left = np.empty(len(x))
        for half in (ion % 2 == 0, ion % 2 == 1):
            left[half] = ppm[half] - _medians(x[~half], ppm[~half], count).at(x[half])
        loss, before = (np.minimum(np.abs(own), 3 * spread).mean() for own in (left, ppm))
        return float(loss / before)

    most = min(len(ions) // IONS_PER_KNOT, MOST_KNOTS)
    share, count = min((share_left(count), count) for count in {2, min(4, most), most})
    return (_medians(x, ppm, count), share) if share <= LEAST_GAIN else (LEVEL, 1.0)


def _centred(errors: Errors) -> MassError:
    mz, ppm, rt = errors
    offset = float(np.median(ppm))
    left = ppm - offset
    # Heavier lipids elute later, so the better explanation goes first.
    (by_mz, mz_share), (by_time, time_share) = _curve(mz, left), _curve(rt, left)
    if mz_share < time_share:
        by_time, _ = _curve(rt, left - by_mz.at(mz))
    elif time_share < 1:
        by_mz, _ = _curve(mz, left - by_time.at(rt))
    return MassError(offset, by_mz, by_time)


def _shape(mz: Floats, daltons: Floats, knees: Sequence[float]) -> Tolerance:
    """The likeliest way for the spread to grow with m/z, under Student's t."""

    def misfit(shape: Tolerance) -> float:
        width = shape.at(mz) * max(robust_spread(daltons / shape.at(mz)), LEAST_SPREAD.ppm)
        return float(np.sum(np.log(width) + 2 * np.log1p((daltons / width) ** 2 / 3)))

    return min((Tolerance(1, knee * 1e-6) for knee in knees), key=misfit)


def _reach(sizes: Floats, spread: float) -> float:
    reach = SPREADS_PER_REACH * spread
    for _ in range(MOST_GROWTHS):
        edge = max(reach, min(2 * reach, NEAR_PPM))
        if np.sum((sizes > RIM * reach) & (sizes <= edge)) <= max(RIM_SHARE * len(sizes), STRAYS):
            break
        reach *= GROWTH
    return reach


def fit_error(errors: Errors, knees: Sequence[float]) -> MassError:
    error, mz = _centred(errors), errors.expected
    ppm = errors.ppm - error.centre(mz, errors.rt)
    daltons = ppm * mz * 1e-6
    shape = Tolerance(0, 1e-6) if robust_spread(daltons) > COARSE else _shape(mz, daltons, knees)
    sizes = np.abs(daltons) / shape.at(mz)
    spread = max(robust_spread(sizes), LEAST_SPREAD.ppm)
    return replace(
        error,
        spread=shape.times(spread),
        reach=shape.times(_reach(sizes, spread)),
        scatter=robust_spread(ppm),
    )
