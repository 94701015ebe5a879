"""Splits mass traces into chromatographic peaks."""

from typing import Any

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records, kernel, record_type

# A peak covers the scans `first` to `last`; its smoothed intensities start at `profile`.
PEAK = record_type(
    mz="f8", rt="f8", area="f8", height="f8", fwhm="f8", signal_to_noise="f8",
    first="i8", last="i8", profile="i8",
)  # fmt: skip
# Widths and gaps are in scans. A peak ends where it falls to `foot` of its height.
LIMITS = record_type(
    min_points="i8", max_gap="i8", max_half_width="i8", max_peaks="i8", min_seconds="f8",
    min_height="f8", signal_to_base="f8", signal_to_noise="f8", split_ratio="f8", foot="f8",
)  # fmt: skip


@kernel
def _crossing(values: Floats, times: Floats, apex: int, end: int, level: float) -> float:
    """The time at which `values` fall to `level` on the way from `apex` to `end`."""
    step = 1 if end > apex else -1
    for index in range(apex, end, step):
        if values[index + step] <= level < values[index]:
            share = (values[index] - level) / (values[index] - values[index + step])
            return float(times[index] + share * (times[index + step] - times[index]))
    return float(times[end])


@kernel
def _measure(
    peak: Any,
    start: int,
    apex: int,
    end: int,
    first: int,
    last: int,
    times: Floats,
    raw: Floats,
    smooth: Floats,
    masses: Floats,
    limits: Any,
) -> bool:
    """Describe the peak between two valleys of the trace `first` to `last`, and judge it."""
    top = smooth[apex]
    base = top
    for scan in range(
        max(apex - limits.max_half_width, 0), min(apex + limits.max_half_width + 1, len(times))
    ):
        base = min(base, smooth[scan] if first <= scan <= last else 0.0)
    foot = base + limits.foot * (top - base)
    left = right = apex
    while left > max(start, apex - limits.max_half_width) and smooth[left] > foot:
        left -= 1
    while right < min(end, apex + limits.max_half_width) and smooth[right] > foot:
        right += 1
    points = 0
    height = area = moment = weight = roughness = centre = crown = 0.0
    for scan in range(left, right + 1):
        if masses[scan] > 0:
            points += 1
            height = max(height, raw[scan])
            moment, weight = moment + masses[scan] * raw[scan], weight + raw[scan]
            roughness += abs(raw[scan] - smooth[scan])
        if scan > left:
            area += (raw[scan] + raw[scan - 1]) / 2 * (times[scan] - times[scan - 1])
        above = max(smooth[scan] - (base + 0.7 * (top - base)), 0.0)
        centre, crown = centre + above * times[scan], crown + above
    if points < limits.min_points or crown <= 0 or weight <= 0:
        return False
    half = (top + base) / 2
    peak.mz, peak.rt, peak.area, peak.height = moment / weight, centre / crown, area, height
    peak.fwhm = _crossing(smooth, times, apex, right, half) - _crossing(
        smooth, times, apex, left, half
    )
    peak.signal_to_noise = (top - base) / max(1.25 * roughness / points, 1e-9 * top)
    peak.first, peak.last = left, right
    return bool(
        height >= limits.min_height
        and top >= limits.signal_to_base * base
        and peak.signal_to_noise >= limits.signal_to_noise
        and times[right] - times[left] >= limits.min_seconds
    )


@kernel
def split_trace(
    first: int,
    last: int,
    times: Floats,
    raw: Floats,
    smooth: Floats,
    masses: Floats,
    weights: Floats,
    limits: Any,
    peaks: Records,
) -> int:
    """Smooth the scans `first` to `last` of one trace and write its peaks. Returns their number.

    `masses` is zero where a scan has no measured point. `weights` is half a smoothing window.
    """
    for scan in range(first, last + 1):
        total, norm = weights[0] * raw[scan], weights[0]
        for distance in range(1, len(weights)):
            for other in (scan - distance, scan + distance):
                if 0 <= other < len(times):
                    norm += weights[distance]
                    if first <= other <= last:
                        total += weights[distance] * raw[other]
        smooth[scan] = total / norm
    count = 0
    start = apex = valley = first
    for scan in range(first + 1, last + 2):
        ends = scan > last
        if not ends:
            level = smooth[valley] * limits.split_ratio
            ends = smooth[apex] > level and smooth[scan] > level
        if ends:
            end = last if scan > last else valley
            if count < len(peaks):
                count += _measure(
                    peaks[count], start, apex, end, first, last, times, raw, smooth, masses, limits
                )
            start, apex, valley = valley, scan, scan
        elif smooth[scan] > smooth[apex]:
            apex = valley = scan
        elif smooth[scan] < smooth[valley]:
            valley = scan
    while count > limits.max_peaks:
        lowest = 0
        for index in range(count):
            lowest = index if peaks[index].height < peaks[lowest].height else lowest
        count -= 1
        peaks[lowest] = peaks[count]
    return count


@kernel
def detect_peaks(
    starts: Ints,
    chosen: Ints,
    points: Ints,
    scans: Ints,
    mz: Floats,
    intensity: Floats,
    times: Floats,
    weights: Floats,
    limits: Any,
    peaks: Records,
    profiles: Floats,
) -> tuple[int, int]:
    """Write the peaks of the chosen traces, and return how much of each output was used."""
    raw, smooth, masses = np.zeros(len(times)), np.zeros(len(times)), np.zeros(len(times))
    count = filled = 0
    for trace in chosen:
        first = max(scans[starts[trace]] - 1, 0)
        last = min(scans[starts[trace + 1] - 1] + 1, len(times) - 1)
        for scan in range(first, last + 1):
            raw[scan] = masses[scan] = 0.0
        for index in range(starts[trace], starts[trace + 1]):
            scan = scans[index]
            raw[scan], masses[scan] = intensity[points[index]], mz[points[index]]
            before = scans[index - 1] if index > starts[trace] else scan
            if scan - before - 1 <= limits.max_gap:
                for gap in range(before + 1, scan):
                    raw[gap] = raw[before] + (raw[scan] - raw[before]) * (gap - before) / (
                        scan - before
                    )
        found = split_trace(first, last, times, raw, smooth, masses, weights, limits, peaks[count:])
        for index in range(count, count + found):
            peak = peaks[index]
            peak.profile = filled
            for scan in range(peak.first, peak.last + 1):
                profiles[filled] = smooth[scan]
                filled += 1
        count += found
    return count, filled
