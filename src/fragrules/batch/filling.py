"""Reads each feature's signal from the raw scans: for gaps, and for drawing."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, expand_ranges
from fragrules.batch.runs import Run
from fragrules.batch.store import Entry, Store
from fragrules.model.scans import Scans
from fragrules.model.settings import Settings
from fragrules.model.warp import Warp
from fragrules.signal.chromatograms import Chromatograms, extract

MARGIN = 0.5
"""How far a stored chromatogram reaches beyond each end of its peak, in peak lengths."""
GENTLEST_FLANK = 0.9
"""A signal that keeps more than this from scan to scan is background, and no flank."""
LEAST_OWN_SHARE = 0.1
"""Less than this beside a flank is the flank's noise."""


def without_flanks(traces: Chromatograms, starts: Floats, ends: Floats) -> Chromatograms:
    """Takes off signal that falls into the bounds from outside, continued at its rate there.

    A peak falls ever faster, so none of it is left, while a shoulder or background stays.
    """
    if not len(traces.rt):
        return traces
    owner = np.repeat(np.arange(len(starts)), np.diff(traces.offsets))
    firsts, lasts, signal = traces.offsets[:-1], traces.offsets[1:] - 1, traces.intensity
    before = np.bincount(owner[traces.rt < starts[owner]], minlength=len(starts))
    after = np.bincount(owner[traces.rt > ends[owner]], minlength=len(starts))
    flanks = np.zeros(len(signal))
    for edge, inwards in ((firsts + before, 1), (lasts - after, -1)):
        outer, at, inner = (signal.take(edge + n * inwards, mode="clip") for n in (-1, 0, 1))
        falls = (edge > firsts) & (edge < lasts) & (outer > at) & (inner < GENTLEST_FLANK * at)
        rate = np.sqrt(np.divide(inner, outer, np.ones(len(edge)), where=falls))
        steps = (np.arange(len(signal)) - edge[owner]) * inwards
        flank = np.where(steps < 0, signal, at[owner] * rate[owner] ** np.maximum(steps, 0))
        flanks += flank * falls[owner]
    return traces._replace(intensity=np.maximum(signal - flanks, 0))


def own_areas(traces: Chromatograms, starts: Floats, ends: Floats) -> Floats:
    own = integrate(without_flanks(traces, starts, ends), starts, ends)
    return np.where(own < LEAST_OWN_SHARE * integrate(traces, starts, ends), 0, own)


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


def _heights(survey: Scans, mz: Floats, settings: Settings) -> dict[str, pl.DataFrame]:
    """An infusion has a height in its one mean spectrum, and no chromatogram."""
    time, nothing = np.full(len(mz), survey.rt[0]), np.zeros(len(mz), np.int64)
    heights = extract(survey, mz, settings.isotope_tolerance, time, time).intensity
    areas = {"area": heights.astype(np.float64).round(1), "first_scan": nothing, "scans": nothing}
    return {"areas": pl.DataFrame(areas), "traces": pl.DataFrame({"intensity": heights[:0]})}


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
    if run.is_infusion:
        entry.save(_heights(scans, mz, settings), {})
        return entry, False
    starts, ends = warp.original(starts), warp.original(ends)
    margin = MARGIN * (ends - starts) + scans.cycle
    traces = extract(scans, mz, settings.ms1.mz_tolerance, starts - margin, ends + margin)
    areas = {
        "area": own_areas(traces, starts, ends).round(1),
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
