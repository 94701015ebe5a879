"""Turns a simulated sample into scans: peak shapes, isotopes, mass error and noise."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.isotopes import carbon_step
from fragrules.model.scans import Scan

MZ_RANGE = (60.0, 1700.0)
ISOTOPES = 4
ISOLATION = 0.7
ENERGY = 30.0


@dataclass(frozen=True)
class Instrument:
    mode: Literal["dda", "dia", "ms1"] = "dda"
    polarity: int = 1
    seconds: float = 600
    cycle: float = 0.8
    peak_width: float = 5
    """At half height, in seconds."""
    ppm_error: float = 1.5
    ppm_offset: float = 0
    noise_level: float = 500
    noise_points: int = 150
    """Random points in each full scan."""
    background_ions: int = 30
    """Ions that are there all the time."""
    top_n: int = 8
    windows: int = 1
    """For DIA; one window is all-ion fragmentation."""
    infused: bool = False
    """All ions arrive all the time."""


def isotope_peaks(sample: pl.DataFrame) -> pl.DataFrame:
    """The planted MS1 peaks: `mz`, `rt`, `height` and `isotope`, with isomers summed."""
    peaks = [sample.with_columns(isotope=0)]
    for n in range(1, ISOTOPES):
        peaks.append(
            peaks[-1].with_columns(
                mz=pl.col("mz") + CARBON_13_SHIFT / pl.col("charge"),
                height=pl.col("height") * pl.Series(carbon_step(sample["carbons"].to_numpy(), n)),
                isotope=n,
            )
        )
    return (
        pl.concat(peaks)
        .group_by("mz", "rt", "isotope", maintain_order=True)
        .agg(pl.col("height").sum())
    )


class _Recorder:
    def __init__(self, instrument: Instrument, seed: int) -> None:
        self.instrument, self.rng = instrument, np.random.default_rng(seed)
        self.sigma = instrument.peak_width / 2.355
        self.background = self.rng.uniform(*MZ_RANGE, instrument.background_ions)
        self.background_level = instrument.noise_level * 10 ** self.rng.uniform(
            0.7, 2, len(self.background)
        )

    def shape(self, offset: Floats) -> Floats:
        """A peak with a slight tail."""
        if self.instrument.infused:
            return np.ones(len(offset))
        return np.exp(-0.5 * (offset / (self.sigma * np.where(offset > 0, 1.15, 0.85))) ** 2)

    def present(self, apex: Floats, time: float) -> Ints:
        if self.instrument.infused:
            return np.arange(len(apex))
        reach = np.array([time - 5 * self.sigma, time + 4 * self.sigma])
        return np.arange(*np.searchsorted(apex, reach))

    def record(self, mz: Floats, height: Floats, noise_points: int) -> tuple[Floats, Floats]:
        rng, level = self.rng, self.instrument.noise_level
        height = height * rng.normal(1, 0.05, len(mz)) + rng.normal(0, 0.3 * level, len(mz))
        mz, height = mz[height > level], height[height > level]
        error = self.instrument.ppm_error * np.sqrt(1 + 5 * level / height)
        mz = mz * (1 + rng.normal(self.instrument.ppm_offset, error) * 1e-6)
        mz = np.append(mz, rng.uniform(*MZ_RANGE, noise_points))
        height = np.append(height, level * (1 + rng.exponential(0.6, noise_points)))
        order = np.argsort(mz)
        mz, height = mz[order], height[order]
        if not len(mz):
            return mz, height
        # Ions closer than the resolution give one centroid.
        starts = np.flatnonzero(np.diff(mz, prepend=0) > mz * 8e-6)
        summed = np.add.reduceat(height, starts)
        return np.add.reduceat(mz * height, starts) / summed, summed.astype(np.float32)


def acquire(sample: pl.DataFrame, instrument: Instrument, seed: int) -> Iterator[Scan]:
    """The scans of one run, in order."""
    recorder, sign = _Recorder(instrument, seed), instrument.polarity
    peak_mz, peak_rt, peak_height = (
        isotope_peaks(sample).sort("rt").select("mz", "rt", "height").to_numpy().T
    )
    sample = sample.sort("rt")
    mz, rt, height = sample.select("mz", "rt", "height").to_numpy().T
    stops = np.cumsum(sample["fragments"].list.len().to_numpy().astype(np.int64))
    starts = np.append(0, stops[:-1])
    fragments, shares = (
        sample[name].explode().drop_nulls().to_numpy() for name in ("fragments", "shares")
    )

    def fragment_scan(time: float, low: float, high: float, noise_points: int) -> Scan:
        rows = recorder.present(rt, time)
        rows = rows[(mz[rows] >= low) & (mz[rows] <= high)]
        level = height[rows] * recorder.shape(time - rt[rows])
        owners, ions = expand_ranges(starts[rows], stops[rows])
        points = recorder.record(
            np.append(fragments[ions], mz[rows]),
            np.append(shares[ions] * level[owners], 0.1 * level),
            noise_points,
        )
        return Scan(time, 2, sign, *points, (low + high) / 2, low, high, ENERGY)

    edges = np.linspace(*MZ_RANGE, instrument.windows + 1).tolist()
    excluded_for = np.inf if instrument.infused else instrument.peak_width / 2
    last_picked: dict[float, float] = {}
    for time in np.arange(0, instrument.seconds, instrument.cycle).tolist():
        rows = recorder.present(peak_rt, time)
        heights = np.append(
            peak_height[rows] * recorder.shape(time - peak_rt[rows]), recorder.background_level
        )
        points = recorder.record(
            np.append(peak_mz[rows], recorder.background), heights, instrument.noise_points
        )
        yield Scan(time, 1, sign, *points)
        if instrument.mode == "dia":
            for index in range(instrument.windows):
                later = time + instrument.cycle * (index + 1) / (instrument.windows + 1)
                yield fragment_scan(
                    later,
                    edges[index],
                    edges[index + 1],
                    instrument.noise_points // instrument.windows,
                )
        elif instrument.mode == "dda":
            rows = recorder.present(rt, time)
            level = height[rows] * recorder.shape(time - rt[rows])
            picked = 0
            for row in rows[np.argsort(-level)][: np.sum(level > 20 * instrument.noise_level)]:
                is_due = mz[row] not in last_picked or time - last_picked[mz[row]] > excluded_for
                if picked < instrument.top_n and is_due:
                    last_picked[mz[row]], picked = time, picked + 1
                    later = time + instrument.cycle * picked / (instrument.top_n + 1)
                    centre = float(mz[row] * (1 + instrument.ppm_offset * 1e-6))
                    yield fragment_scan(
                        later, centre - ISOLATION, centre + ISOLATION, instrument.noise_points // 15
                    )
