"""Reads each feature's signal from the raw scans: for gaps, and for drawing."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, expand_ranges
from fragrules.batch.runs import Run
from fragrules.batch.store import Entry, Store
from fragrules.model.settings import Settings
from fragrules.model.warp import Warp
from fragrules.signal.chromatograms import Chromatograms, extract

MARGIN = 0.5
"""How far a stored chromatogram reaches beyond each end of its peak, in peak lengths."""


def integrate(traces: Chromatograms, starts: Floats, ends: Floats) -> Floats:
    """Each trace's area between its bounds, by trapezoids as for detected peaks."""
    owner = np.repeat(np.arange(len(starts)), np.diff(traces.offsets))
    middle = (traces.rt[1:] + traces.rt[:-1]) / 2
    left = owner[:-1]
    inside = (left == owner[1:]) & (middle >= starts[left]) & (middle <= ends[left])
    strips = np.diff(traces.rt) * (traces.intensity[1:] + traces.intensity[:-1]) / 2
    areas = np.bincount(left[inside], strips[inside], len(starts))
    return np.where(np.bincount(left[inside], minlength=len(starts)) > 0, areas, np.nan)


def save_windows(features: pl.DataFrame, store: Store) -> Entry:
    """Stored once, so that thousands of tasks need not each carry them."""
    windows = features.select("mz", "rt_start", "rt_end")
    entry = store.entry("windows", windows.rows())
    if entry.facts() is None:
        entry.save({"windows": windows}, {})
    return entry


def read_signal(
    run: Run, warp: Warp, windows: Entry, settings: Settings, store: Store
) -> tuple[Entry, bool]:
    """The entry with each feature's `areas` and `traces` in a run, and whether the store had it."""
    curve = warp.knots.tolist(), warp.deviation.tolist()
    entry = store.entry("signal", run.entry.folder.name, run.polarity, windows.folder.name, curve)
    if entry.facts() is not None:
        return entry, True
    scans = run.survey(settings)
    mz, starts, ends = (column.to_numpy() for column in windows.read("windows"))
    starts, ends = warp.original(starts), warp.original(ends)
    margin = MARGIN * (ends - starts) + scans.cycle
    traces = extract(scans, mz, settings.ms1.mz_tolerance, starts - margin, ends + margin)
    areas = {
        "area": integrate(traces, starts, ends).round(1),
        "first_scan": np.searchsorted(scans.rt, starts - margin),
        "scans": np.diff(traces.offsets),
    }
    points = pl.DataFrame({"intensity": traces.intensity})
    entry.save({"areas": pl.DataFrame(areas), "traces": points}, {})
    return entry, False


def stored_traces(run: Run, warp: Warp, entry: Entry, wanted: pl.DataFrame) -> pl.DataFrame:
    """The chromatograms of the features in `wanted`, which has their `feature_id` and `row`."""
    index, rows = entry.read("areas"), wanted["row"].to_numpy()
    counts, firsts = index["scans"].to_numpy(), index["first_scan"].to_numpy()[rows]
    stops = np.cumsum(counts)[rows]
    owner, points = expand_ranges(stops - counts[rows], stops)
    times = run.read("scans")["rt"].to_numpy()[expand_ranges(firsts, firsts + counts[rows])[1]]
    return pl.DataFrame(
        {
            "feature_id": wanted["feature_id"].gather(owner),
            "rt": warp.aligned(times).round(2),
            "intensity": entry.read("traces")["intensity"].gather(points),
        }
    ).insert_column(1, pl.lit(run.sample.name).alias("sample"))
