"""Groups coeluting peaks that are isotopologues of one ion, and finds the ions under them."""

from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints, Records, pairs_near
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.isotopes import expected_ratio
from fragrules.chem.tolerance import Tolerance
from fragrules.model.notes import Notes
from fragrules.model.scans import Scans
from fragrules.model.settings import Settings
from fragrules.signal.isotope_kernels import (
    DOUBLE_BOND_GAP,
    ISOTOPE_PEAK,
    TOO_HIGH,
    follow_clusters,
)
from fragrules.signal.isotope_spectra import scan_verdicts
from fragrules.signal.peaks import Peaks
from fragrules.signal.saturation import find_saturation

CHARGES = (2, 1)
"""Tried in this order: a doubly charged ion also has a peak one unit up."""
UNKNOWN_NOISE = 0.15
LARGE_OVERLAP = 0.25
"""From this share of a feature's signal on, a neighbour's isotope is reported."""


class Isotopes(NamedTuple):
    number: Ints
    """0 for a monoisotopic peak, 1 for M+1, ..."""
    parent: Ints
    """The monoisotopic peak's row."""
    charge: Ints
    """0 where no isotope shows it."""
    overlap: Floats
    """The share of the height that is a lighter ion's isotope."""
    below: Ints
    """The row of the peak one step lighter in the cluster, or the peak's own."""
    own_mz: Floats
    """The m/z without the pull of a merged M+2."""


def _least(values: Floats, groups: Ints, counted: Bools | bool = True) -> Floats:
    """For each value, the least of its group."""
    least = np.full(groups.max(initial=0) + 1, np.inf)
    np.minimum.at(least, groups, np.where(counted, values, np.inf))
    return least[groups]


def _steps(peaks: Records, rt: Floats, rt_width: float, charge: int) -> tuple[Ints, Ints]:
    """The pairs of peaks, of no charge yet, of which the heavier may hold the lighter's isotope."""
    mz, signal, gap = peaks["mz"].copy(), peaks["signal"], DOUBLE_BOND_GAP / charge
    step = mz + CARBON_13_SHIFT / charge
    order = np.argsort(mz)  # looking up in order is several times faster
    wanted, widths = step[order] + gap / 2, peaks["tolerance"][order] + gap / 2
    pairs = pairs_near(mz[order], rt[order], wanted, rt[order], widths, rt_width)
    lighter, heavier = (order[own] for own in pairs)
    error = mz[heavier] - step[lighter]
    apart = np.abs(error)
    can_fill = signal[heavier] <= TOO_HIGH * charge * peaks["ratio"][lighter] * signal[lighter]
    # Where the instrument resolves an isotope from its neighbour, it belongs to the nearer peak.
    is_resolved = (error > _least(apart, lighter) + gap / 2) | (
        apart > _least(apart, heavier, can_fill) + gap / 2
    )
    is_free = (peaks["charge"][lighter] == 0) & (peaks["charge"][heavier] == 0)
    kept = np.flatnonzero(is_free & ~is_resolved & (mz[heavier] > mz[lighter]))
    kept = kept[np.lexsort((lighter[kept], heavier[kept], mz[heavier[kept]]))]
    return lighter[kept], heavier[kept]


def group_isotopes(
    mz: Floats,
    rt: Floats,
    height: Floats,
    tolerance: Tolerance,
    rt_width: float,
    noise: Floats | float = UNKNOWN_NOISE,
    verdicts: Ints | int = 0,
) -> Isotopes:
    """A peak too tall to be only an isotope stays a feature of its own.

    `noise` is the heights' relative error, and `verdicts` are those of `scan_verdicts`.
    """
    peaks = np.zeros(len(mz), ISOTOPE_PEAK)
    peaks["mz"] = peaks["own_mz"] = mz
    peaks["parent"] = peaks["below"] = np.arange(len(mz))
    peaks["signal"], peaks["noise"], peaks["scan"] = height, noise, verdicts
    peaks["ratio"], peaks["tolerance"] = expected_ratio(mz), tolerance.at(mz)
    for charge in CHARGES:
        follow_clusters(peaks, *_steps(peaks, rt, rt_width, charge), charge)
    return Isotopes(*(peaks[name].copy() for name in Isotopes._fields))


def with_clusters(features: pl.DataFrame, found: Isotopes) -> pl.DataFrame:
    parents = features["feature_id"].gather(found.parent)
    return features.with_columns(
        charge=found.charge,
        isotope=found.number,
        isotope_of=pl.when(pl.Series(found.number > 0)).then(parents),
        overlap=found.overlap.round(3),
    )


def _smoothed_tops(peaks: Peaks) -> Floats:
    order = np.argsort(peaks.records["profile"])
    starts, first, last = (peaks.records[name][order] for name in ("profile", "first", "last"))
    # Every second stretch is the gap between two profiles.
    edges = np.column_stack((starts, starts + last - first + 1)).ravel()
    tops = np.empty(len(peaks))
    tops[order] = np.maximum.reduceat(np.append(peaks.profiles, np.float32(0)), edges)[::2]
    return tops


def with_isotopes(
    features: pl.DataFrame,
    peaks: Peaks,
    survey: Scans,
    settings: Settings,
    rt_window: float,
    scans: pl.DataFrame | None = None,
) -> pl.DataFrame:
    """Mark the isotopes, overlaps and saturation of a run's features, one for each peak.

    `scans` are the fragments of their data-dependent scans.
    """
    if not len(peaks):
        return features
    mz, rt = (np.ascontiguousarray(peaks.records[name]) for name in ("mz", "rt"))
    saturation = find_saturation(peaks, survey, settings.ms1.mz_tolerance)
    top = _smoothed_tops(peaks) * saturation.shortfall
    noise = np.where(saturation.is_saturated, 1.0, 1 / peaks.records["signal_to_noise"])
    verdicts = np.zeros(len(mz), np.int8) if scans is None else scan_verdicts(features, scans)
    rt_width = (settings.isotope_rt_tolerance or rt_window) / 2
    found = group_isotopes(mz, rt, top, settings.isotope_tolerance, rt_width, noise, verdicts)
    # The isotope has the width of its own cluster, which a merged peak may exceed.
    width = peaks.records["area"] / peaks.records["height"]
    narrower = np.where(found.number == 0, np.minimum(width[found.below] / width, 1), 1)
    found = found._replace(overlap=found.overlap * narrower)
    return with_clusters(features, found).with_columns(
        mz=found.own_mz.round(6), saturated=saturation.is_saturated
    )


def _largest(features: pl.DataFrame) -> str:
    largest = features.top_k(1, by="intensity").row(0, named=True)
    return f"the largest is m/z {largest['mz']:.4f} at {largest['rt']:.0f} s"


def note_patterns(features: pl.DataFrame, notes: Notes) -> None:
    """Say what the isotope patterns showed, as a feature without a name carries no flag."""
    ions = features.filter(isotope=0)
    if (mixed := ions.filter(pl.col("overlap") >= LARGE_OVERLAP)).height:
        notes.info.append(
            f"peaks too tall to be only an isotope, and searched: {mixed.height}; {_largest(mixed)}"
        )
    if (clipped := ions.filter("saturated")).height:
        notes.warnings.append(
            f"peaks that saturate the detector, so that their areas are too small: "
            f"{clipped.height}; {_largest(clipped)}"
        )
