"""Centroided scans as flat arrays, and a run's scans sorted by what they are for."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, offsets_of
from fragrules.model.notes import Notes

WIDEST_ISOLATION = 5.0
"""A wider window, in m/z, does not isolate one precursor."""
USUAL_ISOLATION = 0.5
"""Half the width that is assumed for a window whose width is not stated."""
RAMP_STEP = 10.0
"""Where the energy follows the mobility, only a difference of this size makes another energy."""
NO_TIME = -1.0
"""The time of a scan that states none."""
SIM, ION_TRAP = "SIM", "ion trap"
INVERSE_K0, DRIFT_TIME, FAIMS = "1/K0 in Vs/cm²", "drift time in ms", "FAIMS voltage"
NOT_COLLISIONS = "EAD|ECD|ETD|UVPD|IRMPD"
"""Matches the methods that activate by electrons or light, which the rules do not describe."""

Range = tuple[float, float]


class Mobility(NamedTuple):
    unit: str
    value: float
    """Of the scan as a whole."""
    ccs: float = 0.0
    """Of the precursor, where the file states it."""
    points: Floats | None = None
    """Of each point, where they differ."""


class Scan(NamedTuple):
    rt: float
    level: int
    polarity: int
    """1, -1, or 0 where the file does not say."""
    mz: Floats
    intensity: Floats
    precursor: float = 0.0
    low: float = 0.0
    """The isolation window; its ends equal its target where the file gives no width."""
    high: float = 0.0
    energy: float = 0.0
    function: int = 0
    """Waters' number for a series of scans."""
    name: str = ""
    kind: str = ""
    """Empty for a full or product-ion scan; else such as SIM."""
    covers: Range | None = None
    """The scan range."""
    charge: int = 0
    method: str = ""
    """Of dissociation, such as HCD."""
    analyser: str = ""
    mobility: Mobility | None = None
    parts: tuple[tuple[float, str], ...] = ()
    """Of a stitched scan: from which m/z on it is which scan of the file."""

    @property
    def is_collisional(self) -> bool:
        return not (self.method and re.search(NOT_COLLISIONS, self.method))

    @property
    def is_dependent(self) -> bool:
        """Whether it isolates one precursor."""
        return self.precursor > 0 and self.high - self.low <= WIDEST_ISOLATION

    def point_mobilities(self) -> Floats:
        if self.mobility and self.mobility.points is not None:
            return self.mobility.points
        return np.full(len(self.mz), self.mobility.value if self.mobility else np.nan)


@dataclass(frozen=True)
class Scans:
    """A series of scans in time order. Scan i is `mz[offsets[i]:offsets[i + 1]]`, ascending."""

    rt: Floats
    offsets: Ints
    mz: Floats
    intensity: Floats
    precursor: Floats
    energy: Floats
    names: Sequence[tuple[tuple[float, str], ...]] = ()
    """For each scan, from which m/z on it is which scan of the file."""
    mobility: Floats | None = None
    """Of each point of survey scans."""
    mobility_unit: str | None = None

    @staticmethod
    def of(scans: Sequence[Scan]) -> "Scans":
        unit = next((s.mobility.unit for s in scans if s.mobility and s.level == 1), None)
        return Scans(
            np.array([scan.rt for scan in scans], np.float64),
            offsets_of([len(scan.mz) for scan in scans]),
            np.concatenate([scan.mz for scan in scans] or [np.empty(0)], dtype=np.float64),
            np.concatenate([scan.intensity for scan in scans] or [np.empty(0)], dtype=np.float32),
            np.array([scan.precursor for scan in scans], np.float64),
            np.array([scan.energy for scan in scans], np.float64),
            [scan.parts or ((0.0, scan.name),) for scan in scans],
            np.concatenate([s.point_mobilities() for s in scans], dtype=np.float32)
            if unit
            else None,
            unit,
        )

    def __len__(self) -> int:
        return len(self.rt)

    def nearest(self, rt: Floats) -> Ints:
        return np.searchsorted((self.rt[1:] + self.rt[:-1]) / 2, rt)

    def names_at(self, rt: Floats, mz: Floats) -> list[str | None]:
        """The id of the scan that is nearest to each time and holds the m/z."""
        nearest = [self.names[row] for row in self.nearest(rt).tolist()]
        return [
            parts[bisect_left(parts, (own + 1e-6,), 1) - 1][1] or None
            for parts, own in zip(nearest, mz.tolist(), strict=True)
        ]

    @property
    def cycle(self) -> float:
        """The usual time from one scan to the next, in seconds."""
        steps = np.diff(self.rt)
        return float(np.median(steps[steps > 0])) if np.any(steps > 0) else 1.0


class Channel(NamedTuple):
    """The fragment scans of one window of precursors at one energy."""

    scans: Scans
    low: float
    high: float
    energy: float


Mode = Literal["dda", "all-ion", "windowed-dia", "ms1", "infusion"]


@dataclass
class Acquisition:
    """The scans of one polarity."""

    polarity: int
    mode: Mode
    survey: Scans
    """Of an infusion, their average."""
    channels: list[Channel] = field(default_factory=list)
    """For all-ion and windowed DIA."""
    dependent: list[Scan] = field(default_factory=list)
    """For DDA and targeted MS2; of an infusion, their averages."""
    notes: Notes = field(default_factory=Notes)
    unaveraged: Scans | None = None
    """Of an infusion: some successive survey scans of one range, to measure their scatter by."""

    @property
    def isolation(self) -> float | None:
        """Half the usual width of the isolation window, in m/z."""
        widths = [own.high - own.low for own in self.dependent or self.channels]
        usual = float(np.median(widths)) if widths else 0.0
        return round(usual / 2, 4) if 0 < usual < np.inf else None
