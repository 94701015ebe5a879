"""Measures the isotopologues of targets, in raw scans or in a feature table."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fragrules.base.arrays import Floats, pairs_within
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.tolerance import Tolerance
from fragrules.io.feature_table import FeatureTable
from fragrules.model.scans import Scans
from fragrules.model.warp import Warp
from fragrules.signal.chromatograms import extract
from fragrules.tracing.abundance import Tracer
from fragrules.tracing.targets import Target

RT_SHIFT = 15.0
"""How far from its listed time a target may elute, unless its row says."""
TABLE_WIDTH = 6.0
"""The whole window of one peak's isotopologues in a table, unless the target or settings say."""
PEAK_REACH = 1.25
"""A peak is integrated this many widths at half height to each side of its top."""
FEWEST_POINTS = 3
FAINT = 0.01
"""M+0 marks the peak unless it has less than this share of the tallest isotopologue's height."""
NATURAL_CARBONS = 4


class Measured(NamedTuple):
    rt: float
    """NaN if no peak was found."""
    intensity: Floats
    coelution: Floats


@dataclass(frozen=True)
class Method:
    tracer: Tracer
    tolerance: Tolerance
    min_coelution: float

    def masses(self, target: Target) -> Floats:
        return target.mz + np.arange(target.sites + 1) * self.tracer.shift / abs(target.charge)

    def windows(self, target: Target) -> tuple[Floats, Floats]:
        """Centres and half widths. Natural 13C that is not resolved pulls a D peak down."""
        mz = self.masses(target) * (target.observed / target.mz if target.observed > 0 else 1)
        width = np.full(len(mz), target.daltons) if target.daltons > 0 else self.tolerance.at(mz)
        carbons = np.minimum(np.arange(len(mz)), NATURAL_CARBONS)
        pull = carbons * (self.tracer.shift - CARBON_13_SHIFT)
        pull = np.maximum.accumulate(pull * (pull <= self.tracer.merges(target.ion.mass)))
        pull = pull / abs(target.charge)
        return mz - pull / 2, width + pull / 2


def _search_range(target: Target) -> tuple[float, float]:
    shift = target.rt_shift if target.rt_shift > 0 else RT_SHIFT
    return (0.0, 1e9) if np.isnan(target.rt) else (target.rt - shift, target.rt + shift)


def _nothing(target: Target) -> Measured:
    return Measured(np.nan, np.zeros(target.sites + 1), np.full(target.sites + 1, np.nan))


def _correlations(traces: Floats, reference: Floats) -> Floats:
    centred, model = traces - traces.mean(axis=1, keepdims=True), reference - reference.mean()
    with np.errstate(invalid="ignore"):
        return np.asarray(centred @ model / np.sqrt((centred**2).sum(axis=1) * (model @ model)))


def measure_in_scans(
    target: Target, scans: Scans, warp: Warp, width: float, method: Method
) -> Measured:
    """Every isotopologue is integrated over the same scans, and counts only if it coelutes."""
    reach = target.width / 2 if target.width > 0 else PEAK_REACH * width
    reach = max(reach, 2 * scans.cycle)
    early, late = warp.original(np.array(_search_range(target)))
    mz, half = method.windows(target)
    starts, ends = np.full(len(mz), early - reach), np.full(len(mz), late + reach)
    found = extract(scans, mz, Tolerance(daltons=float(half.max())), starts, ends)
    times = found.rt[: found.offsets[1]]
    traces = found.intensity.reshape(len(mz), len(times)).astype(np.float64)
    if len(times) < FEWEST_POINTS:
        return _nothing(target)
    # The least of three neighbours: a lone spike makes no top, nor does a constant background.
    padded = np.pad(traces, ((0, 0), (1, 1)))
    steady = np.minimum(np.minimum(padded[:, :-2], padded[:, 2:]), traces)
    rise = steady - 2 * np.quantile(steady, 0.1, axis=1, keepdims=True)
    # The flank of a neighbouring peak is no top either.
    side = round(reach / scans.cycle / 2)
    around = sliding_window_view(np.pad(steady, ((0, 0), (side, side))), 2 * side + 1, 1).max(
        axis=2
    )
    rise *= (times >= early) & (times <= late) & (steady == around)
    heights = rise.max(axis=1)
    if heights.max() <= 0:
        return _nothing(target)
    leader = 0 if heights[0] >= FAINT * heights.max() else int(heights.argmax())
    top = times[rise[leader].argmax()]
    inside = np.abs(times - top) <= reach
    own = traces[:, inside]
    coelution = _correlations(own, own[leader])
    counts = (coelution >= method.min_coelution) & ((own > 0).sum(axis=1) >= FEWEST_POINTS)
    areas = np.trapezoid(own, times[inside], axis=1)
    return Measured(float(warp.aligned(top)), areas * counts, coelution)


def measure_in_table(
    target: Target, table: FeatureTable, areas: Floats, window: float, method: Method
) -> list[Measured]:
    """One item a sample. `areas` are the table's, with zero for what is missing."""
    order = np.argsort(table.mz, kind="stable")
    centres, widths = method.windows(target)
    steps, rows = pairs_within(table.mz[order], centres, widths)
    rows = order[rows]
    early, late = _search_range(target)
    rt, total = table.rt[rows], areas[rows].sum(axis=1)
    fits = table.stated["polarity"].to_numpy()[rows] * target.charge >= 0
    eligible = fits & (rt >= early) & (rt <= late) & (total > 0)
    if not eligible.any():
        return [_nothing(target)] * areas.shape[1]
    leading = eligible & (steps == 0) & (total >= FAINT * total[eligible].max())
    leader = np.argmax(total * (leading if leading.any() else eligible))
    top, error = float(rt[leader]), table.mz[rows] - centres[steps]
    near = fits & (np.abs(rt - top) <= (target.width if target.width > 0 else window) / 2)
    # Isotopologues share their peak's mass error, which tells them from other coeluting ions.
    near &= np.abs(error - error[leader]) <= widths[steps]
    # A peak that the table split into two features has each sample in one of them.
    values = np.zeros((target.sites + 1, areas.shape[1]))
    np.maximum.at(values, steps[near], areas[rows[near]])
    unchecked = np.full(target.sites + 1, np.nan)
    return [Measured(top if own.any() else np.nan, own, unchecked) for own in values.T]
