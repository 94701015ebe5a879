"""The m/z tolerance within which a study's peaks are grouped, from how its runs differ."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, pairs_near
from fragrules.base.spread import robust_spread
from fragrules.batch.runs import Run
from fragrules.chem.tolerance import Tolerance
from fragrules.model.settings import Settings
from fragrules.signal.scatter import USUAL_MZ

TALLEST, FEWEST_SHARED = 300, 15
WINDOW = Tolerance(70)
"""How far two runs' calibrations may differ."""
REACH = 4.0
"""In peak widths: the runs are not aligned yet."""
LEAST_REACH = 30.0
SPREADS = 4.0
CLUSTERED = 0.15
"""The largest spread, as a share of the window, that is more than chance."""


def _tall_peaks(run: Run) -> pl.DataFrame:
    peaks = run.read("features", ["mz", "rt", "height", "isotope"]).filter(isotope=0)
    return peaks.sort("height", descending=True, maintain_order=True).head(TALLEST)


def _differences(peaks: pl.DataFrame, reference: pl.DataFrame, seconds: float) -> Floats:
    """In ppm, of the peaks that have one partner."""
    (mz, rt), (own_mz, own_rt) = (t.select("mz", "rt").to_numpy().T for t in (reference, peaks))
    own, other = pairs_near(mz, rt, own_mz, own_rt, WINDOW.at(own_mz), seconds)
    alone = np.bincount(own)[own] == 1
    return np.asarray((own_mz[own] / mz[other] - 1)[alone] * 1e6)


def _between(runs: Sequence[Run]) -> Tolerance:
    """Wide enough for the runs whose calibrations differ most."""
    fullest = max(runs, key=lambda run: run.peaks)
    reference, seconds = _tall_peaks(fullest), max(REACH * fullest.width, LEAST_REACH)
    offsets, spreads = [0.0], []
    for run in runs:
        ppm = _differences(_tall_peaks(run), reference, seconds)
        if run is not fullest and len(ppm) >= FEWEST_SHARED:
            offset = float(np.median(ppm))
            if (spread := robust_spread(ppm - offset)) <= CLUSTERED * WINDOW.ppm:
                offsets.append(offset)
                spreads.append(spread)
    return Tolerance(float(np.ptp(offsets) + SPREADS * np.median(spreads or [0])))


def between_runs(cohorts: Sequence[Sequence[Run]], settings: Settings) -> Tolerance:
    """How far one ion's m/z differs from run to run. Zero if the precursor tolerance is given."""
    if not (settings.calibrate and settings.precursor_tolerance.provisional):
        return Tolerance()
    return reduce(Tolerance.covering, map(_between, cohorts)).rounded()


def within_runs(cohorts: Sequence[Sequence[Run]], settings: Settings) -> Tolerance:
    """The precursor tolerance that the median run's scans ask for: one odd file blurs no study."""
    start = settings.precursor_tolerance
    found = [run.used().get("precursor_tolerance", start) for runs in cohorts for run in runs]
    return sorted(found, key=lambda own: float(own.at(USUAL_MZ)))[len(found) // 2]


def filling_settings(run: Run, settings: Settings, between: Tolerance) -> Settings:
    """A gap is filled at the m/z that other runs gave its feature."""
    own = settings.with_tolerances(run.used()).ms1.mz_tolerance
    is_open = settings.ms1.mz_tolerance.provisional
    return settings.with_tolerances({"ms1.mz_tolerance": own.covering(between) if is_open else own})
