"""Links scans into mass traces, and does so on a second thread while their file is still read."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, Self

import numpy as np

from fragrules.base.arrays import Floats, Ints
from fragrules.base.threads import thread_count
from fragrules.model.scans import Scan, Scans
from fragrules.model.settings import PeakSettings, Settings
from fragrules.signal.trace_kernels import OPEN_TRACE, link_traces

MISSING_SCANS = 2
"""How many scans in a row a trace may miss, unless the settings say."""
BLOCK_POINTS = 500_000
MOST_SERIES = 4


class _Rule(NamedTuple):
    relative: float
    absolute: float
    max_missing: int
    memory: float

    @classmethod
    def of(cls, settings: PeakSettings, scans: Scans | None = None) -> Self:
        """Without the `scans`, a guess."""
        silence, missing = settings.trace_gap or settings.max_gap, MISSING_SCANS
        if silence and scans:
            missing = min(int(silence / scans.cycle), len(scans))
        tolerance = settings.mz_tolerance
        return cls(tolerance.ppm * 1e-6, float(tolerance.daltons), missing, settings.mz_memory)


def _outline(scans: Scans) -> Floats:
    """Each scan's time, number of points and first m/z: enough to know the same scans again."""
    sizes, first = np.diff(scans.offsets), np.zeros(len(scans))
    first[sizes > 0] = scans.mz[scans.offsets[:-1][sizes > 0]]
    return np.column_stack([scans.rt, sizes, first])


class Links:
    """Each point's trace, or -1, for a series of scans that may come in parts."""

    def __init__(self, rule: _Rule) -> None:
        self.rule, self.count = rule, 0
        self.parts: list[Ints] = []
        self._outline: Floats = np.empty((0, 3))
        self._open = np.empty(0, OPEN_TRACE)

    def extend(self, scans: Scans) -> None:
        rule, traces = self.rule, np.empty(len(scans.mz), np.int32)
        before = self._outline[-1:, 0] if len(self._outline) else scans.rt[:1]
        forgetting = np.exp(-np.abs(np.diff(scans.rt, prepend=before)) / rule.memory)
        self._open, self.count = link_traces(
            scans.offsets, scans.mz, scans.intensity, rule.relative, rule.absolute,
            rule.max_missing, forgetting, self._open, self.count, traces,
        )  # fmt: skip
        self.parts.append(traces)
        self._outline = np.concatenate([self._outline, _outline(scans)])

    def are_of(self, scans: Scans) -> bool:
        return np.array_equal(self._outline, _outline(scans))


class EarlyLinks:
    """Guesses that like scans are a series, and that the tolerances stay. Most guesses hold."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._pool = ThreadPoolExecutor(1) if thread_count() > 1 else None
        self._series: dict[object, tuple[Links, list[Scan]]] = {}
        self._points: dict[object, int] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def add(self, scan: Scan) -> None:
        if scan.is_dependent or scan.kind or scan.mobility or not self._pool:
            return
        key = scan.level, scan.polarity, scan.function, scan.energy, scan.low
        if key not in self._series:
            if len(self._series) == MOST_SERIES:
                return
            own = self._settings.ms1 if scan.level == 1 else self._settings.ms2
            self._series[key], self._points[key] = (Links(_Rule.of(own)), []), 0
        links, waiting = self._series[key]
        waiting.append(scan)
        self._points[key] += len(scan.mz)
        if self._points[key] >= BLOCK_POINTS:
            self._pool.submit(lambda: links.extend(Scans.of(waiting)))
            self._series[key], self._points[key] = (links, []), 0

    def finish(self) -> list[Links]:
        """A series that is too short for one block is left to be linked later."""
        if self._pool:
            self._pool.shutdown()
        started = [own for own in self._series.values() if own[0].parts]
        self._series = {}
        for links, waiting in started:
            links.extend(Scans.of(waiting))
        return [links for links, _ in started]


def links_of(scans: Scans, settings: PeakSettings, early: list[Links]) -> tuple[Ints, int]:
    """Each point's trace and the number of traces; from `early` where a guess has held."""
    rule = _Rule.of(settings, scans)
    links = next((own for own in [*early] if own.rule == rule and own.are_of(scans)), None)
    if links is None:
        (links := Links(rule)).extend(scans)
        return links.parts[0], links.count
    early.remove(links)  # frees its parts
    return np.concatenate(links.parts), links.count
