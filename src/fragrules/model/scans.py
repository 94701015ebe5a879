"""Centroided scans as flat arrays, and a run's scans sorted by what they are for."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints, offsets_of
from fragrules.model.evidence import Notes

WIDEST_ISOLATION = 5.0
"""A wider window, in m/z, does not isolate one precursor."""


class Scan(NamedTuple):
    rt: float
    level: int
    polarity: int
    """1, -1, or 0 where the file does not say."""
    mz: Floats
    intensity: Floats
    precursor: float = 0.0
    low: float = 0.0
    """The isolation window; its ends equal the precursor where the file gives none."""
    high: float = 0.0
    energy: float = 0.0
    function: int = 0
    """Waters' number for a series of scans."""
    name: str = ""

    def copy(self) -> "Scan":
        return self._replace(mz=self.mz.copy(), intensity=self.intensity.copy())


@dataclass(frozen=True)
class Scans:
    """A series of scans in time order. Scan i is `mz[offsets[i]:offsets[i + 1]]`, ascending."""

    rt: Floats
    offsets: Ints
    mz: Floats
    intensity: Floats
    precursor: Floats
    energy: Floats
    names: Sequence[str] = ()
    """The ids that the file gives its scans."""

    @staticmethod
    def of(scans: Sequence[Scan]) -> "Scans":
        return Scans(
            np.array([scan.rt for scan in scans], np.float64),
            offsets_of([len(scan.mz) for scan in scans]),
            np.concatenate([scan.mz for scan in scans] or [np.empty(0)], dtype=np.float64),
            np.concatenate([scan.intensity for scan in scans] or [np.empty(0)], dtype=np.float32),
            np.array([scan.precursor for scan in scans], np.float64),
            np.array([scan.energy for scan in scans], np.float64),
            [scan.name for scan in scans],
        )

    def __len__(self) -> int:
        return len(self.rt)

    def names_at(self, rt: Floats) -> list[str | None]:
        """The id of the scan nearest to each time."""
        nearest = np.searchsorted((self.rt[1:] + self.rt[:-1]) / 2, rt)
        return [self.names[row] or None for row in nearest.tolist()]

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


Mode = Literal["dda", "all-ion", "windowed-dia", "ms1"]


@dataclass
class Acquisition:
    """The scans of one polarity."""

    polarity: int
    mode: Mode
    survey: Scans
    channels: list[Channel] = field(default_factory=list)
    """For all-ion and windowed DIA."""
    dependent: list[Scan] = field(default_factory=list)
    """For DDA."""
    notes: Notes = field(default_factory=Notes)

    @property
    def isolation(self) -> float | None:
        """Half the usual width of the isolation window, in m/z."""
        widths = [own.high - own.low for own in self.dependent or self.channels]
        usual = float(np.median(widths)) if widths else 0.0
        return round(usual / 2, 4) if 0 < usual < np.inf else None
