"""Fits retention to carbons and double bonds, and says how far each reading strays.

On a reversed-phase column one curve turns time into carbons for all classes, and each class only
shifts it, so a rare class borrows the fit of the others. Where no such order holds, as on HILIC,
each class has a time of its own.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.base.spread import robust_spread
from fragrules.confidence.retention_kernels import add_products, add_variances
from fragrules.engine.compile import Program, once_a_program
from fragrules.language.lipid_class import code_field

FEWEST_SPECIES, FEWEST_OF_CLASS = 8, 3
SPECIES_PER_KNOT, MOST_KNOTS = 8, 16
LEAST_SPREAD, NO_ORDER = 0.4, 1.0
"""In carbons: isomers of one species elute this far apart, and beyond the second nothing fits."""
LEAST_TIME_SPREAD, ONE_TIME = 0.01, 0.05
"""The same for a class that has one time, as shares of the run's length."""
# What is expected before any data, as standard deviations in carbons.
CLASS_OFFSET, CLASS_SLOPE, BEND, UNKNOWN = 4.0, 0.15, 2.0, 50.0
FITTING_SHARE = 0.75
"""A class that has one time follows the shared curve only if this share of its species does."""
TOO_VAGUE = 1.2
"""In carbons. A fit with a larger error cannot speak for a name."""
EXTRAPOLATION = 0.2
"""The further error for each carbon beyond those that a class was fitted on."""
_TUKEY, _ROUNDS = 4.685, 8


class Deviations(NamedTuple):
    distance: Floats
    """In spreads, which widen where the fit knows little; 0 where it knows nothing."""
    is_checked: np.ndarray
    """Whether the class has enough species of its own for a fit to speak for a name."""


class Terms(NamedTuple):
    """One row a lipid. Of some hundred coefficients it has ten, so only those are listed."""

    places: Ints
    """Among the coefficients."""
    values: Floats

    def sums(self, coefficients: Floats) -> Floats:
        return np.asarray(np.einsum("ij,ij->i", coefficients[self.places], self.values))


@dataclass(frozen=True)
class SharedFit:
    knots: Floats
    family: Ints
    """For each class, a number shared by those with the same kinds of chain; -1 without chains."""
    backbones: Floats
    """For each class, the carbons and the other heavy atoms outside its chains."""
    classes: Ints
    """Those with an offset of their own."""
    coefficients: Floats
    covariance: Floats
    spread: float = LEAST_SPREAD
    supported: tuple[int, ...] = ()
    ranges: Floats | None = None
    """For each class, the fewest and most carbons among the species that fit."""

    def terms(self, lipids: Ints, codes: Ints, rt: Floats) -> Terms:
        """Their sum is the carbons of a lipid that elutes at this time."""
        knots, classes = len(self.knots), len(self.classes)
        along = np.interp(rt, self.knots, np.arange(knots))
        before = np.minimum(along.astype(np.int64), knots - 2)
        bonds, family = code_field(codes, 1), self.family[lipids]
        of_all = (bonds, bonds**2 / 10, code_field(codes, 2), *self.backbones[lipids].T)
        first_family = knots + len(of_all)
        own = np.searchsorted(self.classes, lipids).clip(max=classes - 1)
        has_own, offset = self.classes[own] == lipids, first_family + self.family.max() + 1 + own
        places, values = zip(
            (before, before + 1 - along),
            (before + 1, along - before),
            *((np.full(len(rt), place), term) for place, term in enumerate(of_all, knots)),
            (first_family + family, family >= 0),
            (offset, has_own),
            (offset + classes, has_own * bonds),
            strict=True,
        )
        return Terms(np.column_stack(places), np.column_stack(values))

    def prior(self) -> Floats:
        """The precision of the coefficients before any data."""
        knots, classes = len(self.knots), len(self.classes)
        free = [UNKNOWN] * (knots + 1) + [1.0, 2.0, 1.0, 1.0] + [UNKNOWN] * (self.family.max() + 1)
        precision = np.diag(
            np.array(free + [CLASS_OFFSET] * classes + [CLASS_SLOPE] * classes) ** -2
        )
        steps = np.diff(self.knots)[:, None]
        slopes = np.diff(np.eye(knots), axis=0) / steps
        bends = np.diff(slopes, axis=0) * np.minimum(steps[1:], steps[:-1]) / BEND
        precision[:knots, :knots] += bends.T @ bends
        return precision

    def deviations(self, lipids: Ints, codes: Ints, rt: Floats) -> Deviations:
        terms = self.terms(lipids, codes, rt)
        variance = np.full(len(rt), self.spread**2)
        add_variances(*terms, self.covariance, variance)
        # One or two species may be wrong themselves, and must not rule out the rest of their class.
        is_supported = np.isin(lipids, self.supported)
        variance += ~is_supported * CLASS_OFFSET**2
        carbons = code_field(codes, 0)
        if self.ranges is not None:
            variance += (
                np.nan_to_num(EXTRAPOLATION * (carbons - carbons.clip(*self.ranges[lipids].T))) ** 2
            )
        distance = np.abs(carbons - terms.sums(self.coefficients)) / np.sqrt(variance)
        is_checked = is_supported & (variance <= TOO_VAGUE**2)
        return Deviations(distance * (self.family[lipids] >= 0), is_checked)


class ClassTimes(NamedTuple):
    centre: Floats
    spread: Floats
    """Infinite for a class without a time of its own."""

    def deviations(self, lipids: Ints, codes: Ints, rt: Floats) -> Deviations:
        spread = self.spread[lipids]
        return Deviations(np.abs(rt - self.centre[lipids]) / spread, np.isfinite(spread))


Fit = SharedFit | ClassTimes


@once_a_program
def _families(program: Program) -> Ints:
    classes = dict.fromkeys(entry.lipid for entry in program.entries)
    keys = [(len(lipid.kinds), "base" in lipid.kinds) if lipid.pools else None for lipid in classes]
    known = sorted(filter(None, set(keys)))
    return np.array([known.index(key) if key else -1 for key in keys], np.int64)


@once_a_program
def _backbones(program: Program) -> Floats:
    classes = dict.fromkeys(entry.lipid for entry in program.entries)
    return np.array([(c.backbone["C"], sum(c.backbone[e] for e in "NOPS")) for c in classes], float)


def _shared_fit(
    lipids: Ints, codes: Ints, rt: Floats, program: Program, ends: Floats, own: ClassTimes
) -> SharedFit | None:
    """Least absolute deviations first, then Tukey's weights."""
    count = int(np.clip(len(rt) // SPECIES_PER_KNOT, 2, MOST_KNOTS))
    knots = np.unique(np.append(np.quantile(rt, np.linspace(0, 1, count)), ends).round())
    if len(knots) < 2:
        return None
    family, backbones = _families(program), _backbones(program)
    fit = SharedFit(knots, family, backbones, np.unique(lipids), np.empty(0), np.empty(0))
    terms, carbons, prior = fit.terms(lipids, codes, rt), code_field(codes, 0), fit.prior()
    weights, spread = np.ones(len(rt)), LEAST_SPREAD
    for turn in range(2 * _ROUNDS):
        normal, weights = np.zeros(prior.shape), weights / spread**2
        add_products(*terms, weights, normal)
        weighted = terms.values * (carbons * weights)[:, None]
        target = np.bincount(terms.places.ravel(), weighted.ravel(), len(prior))
        coefficients = np.linalg.solve(normal + prior, target)
        coefficients[: len(knots)] = np.maximum.accumulate(coefficients[: len(knots)])
        residuals = carbons - terms.sums(coefficients)
        spread = max(robust_spread(residuals), LEAST_SPREAD)
        if turn < _ROUNDS:
            weights = LEAST_SPREAD / np.maximum(np.abs(residuals), LEAST_SPREAD)
        else:
            weights = np.maximum(1 - (residuals / (_TUKEY * spread)) ** 2, 0) ** 2
    covariance = np.linalg.inv(normal + prior)
    # Residuals understate the error by the share of freedom that the fit has used.
    free = len(rt) - float(np.sum(covariance * normal))
    spread = robust_spread(residuals) * np.sqrt(len(rt) / max(free, 1))
    if spread > NO_ORDER or free < FEWEST_OF_CLASS:
        return None
    fitting, ranges = weights > 0.3, np.full((len(family), 2), np.nan)
    every, fit_well = (np.bincount(x, minlength=len(family)) for x in (lipids, lipids[fitting]))
    needed = np.maximum(FITTING_SHARE * every * np.isfinite(own.spread), FEWEST_OF_CLASS)
    supported = np.flatnonzero(fit_well >= needed)
    np.fmin.at(ranges[:, 0], lipids[fitting], carbons[fitting])
    np.fmax.at(ranges[:, 1], lipids[fitting], carbons[fitting])
    return replace(
        fit, coefficients=coefficients, covariance=covariance, ranges=ranges,
        spread=max(spread, LEAST_SPREAD), supported=tuple(supported.tolist()),
    )  # fmt: skip


def _class_times(lipids: Ints, rt: Floats, classes: int, length: float, least: float) -> ClassTimes:
    times = ClassTimes(np.zeros(classes), np.full(classes, np.inf))
    for lipid in np.flatnonzero(np.bincount(lipids) >= FEWEST_SPECIES):
        own = rt[lipids == lipid]
        spread = max(robust_spread(own - np.median(own)), least, LEAST_TIME_SPREAD * length)
        if spread <= max(ONE_TIME * length, least):
            times.centre[lipid], times.spread[lipid] = np.median(own), spread
    return times


def fit_retention(
    seeds: pl.DataFrame, program: Program, times: pl.Series, window: float
) -> Fit | None:
    """From each species' largest peak. `times` are those of all features."""
    family = _families(program)
    species = (
        seeds.filter(family[seeds["lipid"].to_numpy()] >= 0)
        .drop_nulls("rt")
        .sort("intensity", "score", descending=True, nulls_last=True, maintain_order=True)
        .unique(["lipid", "code"], keep="first", maintain_order=True)
    )
    if species.height < FEWEST_SPECIES:
        return None
    lipids, codes, rt = (species[name].to_numpy() for name in ("lipid", "code", "rt"))
    ends = np.quantile(times.drop_nulls().to_numpy(), [0, 1])
    own = _class_times(lipids, rt, len(family), float(np.ptp(ends)), window / 2)
    if not (fit := _shared_fit(lipids, codes, rt, program, ends, own)):
        return own if np.isfinite(own.spread).any() else None
    # A class of one or two species would fit wherever they elute, and so vouch for itself.
    known = np.isin(lipids, fit.supported)
    if FEWEST_SPECIES <= known.sum() < len(known):
        return _shared_fit(lipids[known], codes[known], rt[known], program, ends, own) or fit
    return fit


def with_retention(table: pl.DataFrame, fit: Fit | None) -> pl.DataFrame:
    """Adds `rt_distance` and `rt_checked`."""
    distance, is_checked = np.zeros(table.height), np.zeros(table.height, bool)
    if fit:
        timed = np.flatnonzero(table["rt"].is_not_null().to_numpy())
        own = (table[name].to_numpy()[timed] for name in ("lipid", "code", "rt"))
        distance[timed], is_checked[timed] = fit.deviations(*own)
    return table.with_columns(rt_distance=distance, rt_checked=is_checked)
