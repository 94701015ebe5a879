"""Finds the chromatographic peaks of a series of scans."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, Records, offsets_of
from fragrules.base.threads import in_threads
from fragrules.model.scans import Scans
from fragrules.model.settings import PeakSettings
from fragrules.signal import kernels
from fragrules.signal.linking import MISSING_SCANS, Links, links_of
from fragrules.signal.trace_kernels import gather_traces

WIDTHS_PER_PEAK = 12
"""The longest peak, in typical widths at half height, unless the settings say."""
SMOOTHING = 0.2
"""The standard deviation of the smoothing window, in typical widths."""
FOOT = 0.01
WIDTH_SAMPLE = 300
POINTS_PER_TASK = 300_000


@dataclass(frozen=True)
class Peaks:
    records: Records
    """As `kernels.PEAK`."""
    profiles: Floats
    times: Floats
    """Of the scans."""
    width: float
    """The typical width at half height, in seconds."""

    def __len__(self) -> int:
        return len(self.records)

    def select(self, rows: Ints | Bools) -> "Peaks":
        return replace(self, records=self.records[rows])


def _joined(parts: list[Peaks]) -> Peaks:
    for part, start in zip(parts, offsets_of([len(own.profiles) for own in parts]), strict=False):
        part.records["profile"] += start
    records = np.concatenate([part.records for part in parts]).astype(kernels.PEAK, copy=False)
    return replace(parts[0], records=records, profiles=np.concatenate([p.profiles for p in parts]))


def smoothing_weights(width_in_scans: float) -> Floats:
    """Half of a Gaussian window, from its centre."""
    deviation = max(SMOOTHING * width_in_scans, 0.5)
    return np.exp(-0.5 * (np.arange(int(2.5 * deviation) + 1) / deviation) ** 2)


def peak_limits(settings: PeakSettings, width: float, cycle: float) -> Any:
    """The settings as a `kernels.LIMITS` record."""
    limits = np.zeros(1, kernels.LIMITS)[0]
    limits.min_points, limits.min_seconds = settings.min_points, settings.min_width
    limits.max_gap = int(settings.max_gap / cycle) if settings.max_gap else MISSING_SCANS
    limits.max_half_width = max((settings.max_width or WIDTHS_PER_PEAK * width) / cycle / 2, 2)
    limits.max_peaks = settings.max_peaks or 1 << 30
    limits.min_height, limits.split_ratio, limits.foot = (
        settings.min_height,
        settings.split_ratio,
        FOOT,
    )
    limits.signal_to_base, limits.signal_to_noise = (
        settings.signal_to_base,
        settings.signal_to_noise,
    )
    return limits


class Traces:
    """The points of a run's scans, linked along time."""

    def __init__(
        self, scans: Scans, settings: PeakSettings, early: list[Links] | None = None
    ) -> None:
        self.scans, self.cycle, self.settings = scans, scans.cycle, settings
        ids, count = links_of(scans, settings, early or [])
        self.starts, self.points, self.scan_of = gather_traces(
            scans.offsets, ids, count, settings.min_points
        )

    def detect(self, chosen: Ints, settings: PeakSettings, width: float) -> Peaks:
        starts, stops = self.starts[chosen], self.starts[chosen + 1]
        span = int(np.sum(self.scan_of[stops - 1] - self.scan_of[starts] + 3))
        # Neighbours share the point in their valley, so a peak has at least one of its own.
        records = np.empty(
            int(np.sum(stops - starts)) // (settings.min_points - 1) + 1, kernels.PEAK
        )
        profiles = np.empty(span + len(records), np.float32)
        count, filled = kernels.detect_peaks(
            self.starts, chosen, self.points, self.scan_of, self.scans.mz, self.scans.intensity,
            self.scans.rt, smoothing_weights(width / self.cycle),
            peak_limits(settings, width, self.cycle), records, profiles,
        )  # fmt: skip
        return Peaks(records[:count].copy(), profiles[:filled].copy(), self.scans.rt, width)

    def typical_width(self) -> float:
        """The median width of the tallest peak in each of the tallest traces."""
        if not len(self.points):
            return 3 * self.cycle
        heights = np.maximum.reduceat(self.scans.intensity[self.points], self.starts[:-1])
        tallest = np.argsort(-heights, kind="stable")[:WIDTH_SAMPLE]
        loose = {
            "max_peaks": 1,
            "split_ratio": 3.0,
            "signal_to_base": 5.0,
            "max_width": 200 * self.cycle,
        }
        found = self.detect(tallest, self.settings.model_copy(update=loose), 2 * self.cycle)
        return float(np.median(found.records["fwhm"])) if len(found) else 3 * self.cycle

    def peaks(self, width: float | None = None) -> Peaks:
        """Peaks in order of time. The typical `width` is derived if nobody gives it."""
        width = self.settings.peak_width or width or self.typical_width()
        cuts = np.searchsorted(self.starts[:-1], range(0, len(self.points), POINTS_PER_TASK)[1:])
        tasks = np.split(np.arange(len(self.starts) - 1), cuts)
        peaks = _joined(in_threads(lambda own: self.detect(own, self.settings, width), tasks))
        return peaks.select(np.lexsort((peaks.records["mz"], peaks.records["rt"])))
