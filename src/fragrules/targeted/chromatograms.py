"""Finds and measures the peaks of one SRM chromatogram."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from fragrules.base.arrays import Floats, Records
from fragrules.base.spread import MAD_TO_SD
from fragrules.io.srm_chromatograms import SrmTrace
from fragrules.model.settings import PeakSettings
from fragrules.signal import kernels as signal_kernels
from fragrules.signal.peaks import peak_limits, smoothing_weights
from fragrules.targeted import kernels

MIN_POINTS = 5
"""Of a chromatogram."""
BASELINE_WIDTHS = 20
"""What is broader than this many typical widths is baseline."""
NOISE_CLIP, CLIP_ROUNDS = 3.0, 10
EMPTY_TRACES = 0.1
"""The share of a run's traces that is taken to hold only noise."""
SHAPE_SMOOTHING = 0.05
"""In typical widths, which broadens a peak by less than 1%."""
SHAPE_HEIGHTS = np.array([0.5, 0.1, 0.05])
SPLIT_SMOOTHING = 0.6
"""Of the smoothing in untargeted runs, which would merge partly resolved isomers."""
LEAST_DIP = 2.0
"""How deep a valley must be to part two peaks, in standard deviations of the noise."""
WIDTH_SAMPLE = 50
MEASURED = ("rt_min", "area", "height", "fwhm_min", "asymmetry", "tailing", "signal_to_noise",
            "start_min", "end_min")  # fmt: skip
_SPLITTING = PeakSettings(min_points=3, signal_to_base=1, signal_to_noise=0, split_ratio=1.15)


def _cycle(trace: SrmTrace) -> float:
    return float(np.median(np.diff(trace.seconds)))


def _split(trace: SrmTrace, values: Floats, width: float, noise: float) -> Records:
    # Valleys are judged by a ratio. On a pedestal, that ratio also asks for a depth.
    pedestal = LEAST_DIP * noise / (_SPLITTING.split_ratio - 1)
    values = np.maximum(values + pedestal, 0)
    count, cycle = len(values), _cycle(trace)
    found = np.empty(count // 2 + 1, signal_kernels.PEAK)
    kept = signal_kernels.split_trace(
        0, count - 1, trace.seconds, values, np.empty(count), np.full(count, trace.q1),
        smoothing_weights(SPLIT_SMOOTHING * width / cycle),
        peak_limits(_SPLITTING, width, cycle), found,
    )  # fmt: skip
    found = found[:kept]
    found["area"] -= pedestal * (trace.seconds[found["last"]] - trace.seconds[found["first"]])
    return found


def typical_width(traces: Sequence[SrmTrace]) -> float:
    """The median FWHM, in seconds, of the tallest peak of the traces that stand out most."""
    widths, contrasts = [], []
    for trace in sorted(traces, key=lambda it: -np.ptp(it.intensity))[:WIDTH_SAMPLE]:
        values = trace.intensity - np.median(trace.intensity)
        top = int(np.argmax(values))
        low = np.flatnonzero(values <= values[top] / 2)
        if len(low) and low[0] < top < low[-1]:
            after = np.searchsorted(low, top)
            widths.append(trace.seconds[low[after]] - trace.seconds[low[after - 1] + 1])
            contrasts.append(values[top] / (np.median(np.abs(values)) + 1e-9 * values[top]))
    least = 2 * float(np.median([_cycle(trace) for trace in traces]))
    clear = np.array(contrasts) >= min(max(contrasts, default=0), 5 * NOISE_CLIP)
    return max(float(np.median(np.array(widths)[clear])), least) if widths else least


def above_baseline(trace: SrmTrace, width: float) -> tuple[Floats, float]:
    """The trace less its baseline, and the standard deviation of the points outside peaks."""
    points = width / _cycle(trace)
    smooth = ndimage.gaussian_filter1d(trace.intensity, points / 2, mode="nearest")
    span = 2 * int(BASELINE_WIDTHS * points / 2) + 1
    floor = ndimage.uniform_filter1d(ndimage.grey_opening(smooth, span), span)
    values = trace.intensity - (floor if span < len(smooth) else 0)
    ordered = np.sort(values)
    quiet = ordered[: len(ordered) // 2 + 1]
    for _ in range(CLIP_ROUNDS):
        centre = quiet[len(quiet) // 2]
        noise = MAD_TO_SD * np.median(np.abs(quiet - centre))
        count = np.searchsorted(ordered, centre + NOISE_CLIP * noise, "right")
        if count == len(quiet):
            break
        quiet = ordered[:count]
    # Where most points are zero, the smallest signal is one ion, and that is the noise.
    signal = trace.intensity[trace.intensity > 0]
    one_ion = signal.min() if 0 < 2 * len(signal) <= len(values) else 0
    return values - centre, max(float(noise), float(one_ion), 1e-6 * float(np.ptp(values)), 1e-300)


def _measure(
    trace: SrmTrace, values: Floats, noise: float, width: float, signal_to_noise: float
) -> Floats:
    found = _split(trace, values, width, noise)
    firsts, lasts = found["first"].copy(), found["last"].copy()
    light = ndimage.gaussian_filter1d(values, SHAPE_SMOOTHING * width / _cycle(trace))
    shapes = np.full((len(found), 1 + 2 * len(SHAPE_HEIGHTS)), np.nan)
    kernels.peak_shapes(trace.seconds, light, firsts, lasts, SHAPE_HEIGHTS, shapes)
    height, front_50, back_50, front_10, back_10, front_5, back_5 = shapes.T
    columns = (
        found["rt"] / 60, found["area"], height, (front_50 + back_50) / 60, back_10 / front_10,
        (front_5 + back_5) / (2 * front_5), height / noise, trace.seconds[firsts] / 60,
        trace.seconds[lasts] / 60,
    )  # fmt: skip
    is_peak = (height >= signal_to_noise * noise) & (found["area"] > 0)
    return np.asarray(np.column_stack(columns)[is_peak])


def measure_peaks(traces: Sequence[SrmTrace], width: float, signal_to_noise: float) -> list[Floats]:
    """For each trace, one row a peak, with the columns `MEASURED`. `width` is in seconds."""
    levelled = [above_baseline(trace, width) for trace in traces]
    # An empty trace is flat between single ions, and would show each ion as a peak.
    of_empty = np.quantile([values.std() for values, _ in levelled], EMPTY_TRACES)
    least = float(min(of_empty, np.quantile([noise for _, noise in levelled], 0.5, method="lower")))
    return [
        _measure(trace, values, max(noise, least), width, signal_to_noise)
        for trace, (values, noise) in zip(traces, levelled, strict=True)
    ]
