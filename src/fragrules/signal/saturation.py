"""Finds the peaks whose tops the detector has clipped."""

from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.tolerance import Tolerance
from fragrules.model.scans import Scans
from fragrules.signal.chromatograms import extract
from fragrules.signal.peaks import Peaks

NEAR_CEILING = 0.3
"""Only peaks with this share of the run's tallest are tested."""
TOP, FLANK, FOOT = 0.85, 0.65, 0.05
"""Shares of a peak's height: its top lies above the first, its flanks between the others."""
RISE = 1.25
"""How much taller, against the peak, an isotope must be at the top than on both flanks."""
PLATEAU, PLATEAU_POINTS = 0.75, 6
"""The share of the width at half height that a flat top has; a Gaussian's top has 0.48."""
ISOTOPES = (1, 2, 3)


class Saturation(NamedTuple):
    is_saturated: Bools
    shortfall: Floats
    """The height that the peak would have had, over the measured one."""


def _points(peaks: Peaks, scans: Scans, tolerance: Tolerance) -> pl.DataFrame:
    """The chromatograms of each `peak` and its isotopes, as shares of its height."""
    records = peaks.records
    starts, ends = peaks.times[records["first"]], peaks.times[records["last"]]
    traces = [
        extract(scans, records["mz"] + n * CARBON_13_SHIFT, tolerance, starts, ends)
        for n in (0, *ISOTOPES)
    ]
    owners = np.repeat(np.arange(len(peaks)), np.diff(traces[0].offsets))
    shares = {
        f"m{n}": trace.intensity / records["height"][owners] for n, trace in enumerate(traces)
    }
    return pl.DataFrame({"peak": owners, "is_early": traces[0].rt < records["rt"][owners]} | shares)


def find_saturation(peaks: Peaks, scans: Scans, tolerance: Tolerance) -> Saturation:
    """A clipped peak stops rising while its isotopes go on, which two merged isomers do not.

    Where a run has no isotope peaks, a flat top at the run's greatest height must do.
    """
    height = peaks.records["height"]
    rows = np.flatnonzero(height >= NEAR_CEILING * height.max(initial=0))
    own, early = pl.col("m0"), pl.col("is_early")
    top, flank = own >= TOP, own.is_between(FOOT, FLANK)

    def ratio(n: int, where: pl.Expr) -> pl.Expr:
        return pl.col(f"m{n}").filter(where).sum() / own.filter(where).sum()

    def rises(n: int) -> pl.Expr:
        on_flanks = pl.max_horizontal(
            ratio(n, flank & side).fill_nan(None) for side in (early, ~early)
        )
        is_seen = (pl.col(f"m{n}").filter(flank) > 0).mean() > 0.5
        return (is_seen & (ratio(n, top) > RISE * on_flanks)).fill_null(False)

    unclipped = (
        pl.when(rises(n) & (pl.col(f"m{n}").max() < FLANK)).then(
            pl.col(f"m{n}").max() / ratio(n, flank)
        )
        for n in ISOTOPES
    )
    found = (
        _points(peaks.select(rows), scans, tolerance)
        .set_sorted("peak")
        .group_by("peak", maintain_order=True)
        .agg(
            # If the M+1 is clipped as early as the peak itself, only the M+2 still rises.
            isotopes_rise=rises(1) & rises(2) | (pl.col("m1").max() >= TOP) & rises(2),
            is_flat=(pl.col("m1").max() == 0)
            & (top.sum() >= PLATEAU_POINTS)
            & (top.sum() >= PLATEAU * (own >= 0.5).sum()),
            shortfall=pl.coalesce(*unclipped, 1.0),
        )
    )
    rows = rows[found["peak"].to_numpy()]
    is_saturated, shortfall = np.zeros(len(peaks), bool), np.ones(len(peaks))
    is_tallest = height[rows] >= TOP * height.max(initial=0)
    is_saturated[rows] = (
        found["isotopes_rise"].to_numpy() | found["is_flat"].to_numpy() & is_tallest
    )
    shortfall[rows] = found["shortfall"].to_numpy()
    return Saturation(is_saturated, np.where(is_saturated, np.maximum(shortfall, 1), 1))
