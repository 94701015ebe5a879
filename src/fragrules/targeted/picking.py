"""Picks the peaks of SRM runs into the plain table."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.annotation.records import recorded
from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.progress import Progress, silent
from fragrules.io.formats import sample_name
from fragrules.io.srm_table import SrmTable
from fragrules.model.evidence import POLARITIES
from fragrules.model.notes import Notes
from fragrules.targeted.results import PeakResult, record_of

Runs = str | Path | Sequence[str | Path]
_TRANSITION = ("q1", "q3", "polarity", "energy")


@dataclass(frozen=True)
class Picking:
    signal_to_noise: float
    min_height: float
    peak_width_min: float | None

    def __post_init__(self) -> None:
        if not (self.signal_to_noise > 0 and self.min_height >= 0):
            raise FragrulesError("signal_to_noise must be above 0, and min_height at least 0")
        if self.peak_width_min is not None and not 0 < self.peak_width_min <= 3:
            raise FragrulesError("peak_width_min is in minutes, above 0 and at most 3")


def _once_each(peaks: pl.DataFrame, width_min: float) -> pl.DataFrame:
    """Scheduled windows of one transition can overlap, and then both show the same peak."""
    is_same = (
        pl.all_horizontal(pl.col(name).eq_missing(pl.col(name).shift()) for name in _TRANSITION)
        & (pl.col("rt_min").diff() < width_min / 2)
        & (pl.col("chromatogram") != pl.col("chromatogram").shift())
    )
    number = (~is_same.fill_null(False)).cum_sum()
    largest = pl.col("area").rank("ordinal", descending=True).over("number") == 1
    ordered = peaks.sort(*_TRANSITION, "rt_min", "chromatogram")
    return ordered.with_columns(number=number).filter(largest).drop("number")


def _pick_run(path: Path, picking: Picking, notes: Notes) -> pl.DataFrame:
    # Only picking needs pyopenms and the signal kernels, which are slow to load.
    from fragrules.io.srm_chromatograms import read_srm_traces
    from fragrules.targeted.chromatograms import MEASURED, MIN_POINTS, measure_peaks, typical_width

    every, others = read_srm_traces(path)
    traces = [trace for trace in every if len(trace.seconds) >= MIN_POINTS]
    if not traces:
        raise InputError(path, f"no SRM chromatogram has {MIN_POINTS} points or more")
    width = 60 * picking.peak_width_min if picking.peak_width_min else typical_width(traces)
    found = measure_peaks(traces, width, picking.signal_to_noise)
    owners = np.repeat(np.arange(len(traces)), [len(rows) for rows in found])
    names = pl.DataFrame(
        [(sample_name(path), None, it.q1, it.q3, it.name) for it in traces],
        {"sample": str, "label": str, "q1": float, "q3": float, "chromatogram": str},
        orient="row",
    )[owners]
    measures = pl.DataFrame(np.concatenate(found), list(MEASURED), orient="row").fill_nan(None)
    peaks = names.drop("chromatogram").with_columns(
        measures.select(pl.all().round_sig_figs(7)),
        is_internal_standard=pl.repeat(False, len(owners), eager=True),
        chromatogram=names["chromatogram"],
        polarity=pl.Series([POLARITIES.get(it.polarity) for it in traces], dtype=pl.String)[owners],
        energy=pl.Series([it.energy for it in traces], dtype=pl.Float64)[owners],
    )
    peaks = _once_each(peaks.filter(pl.col("height") >= picking.min_height), width / 60)
    told = f"{peaks.height} peaks in {len(traces)} SRM chromatograms, FWHM {width / 60:.2g} min"
    if skipped := others + len(every) - len(traces):
        told += f"; skipped {skipped} that are too short or not SRM"
    notes.info.append(f"{path.name}: {told}")
    ways = peaks.select(_TRANSITION).unique().group_by("q1", "q3").len()
    if repeated := (ways["len"] > 1).sum():
        notes.warnings.append(
            f"{path.name}: {repeated} transitions are measured at several energies or in both "
            "polarities; each has rows of its own, but a model knows transitions by q1 and q3 alone"
        )
    if peaks.is_empty():
        notes.warnings.append(f"{path.name}: no peak reaches the limits")
    return peaks


def pick_table(runs: Runs, picking: Picking, progress: Progress) -> SrmTable:
    paths = [Path(run) for run in ([runs] if isinstance(runs, str | Path) else runs)]
    if not paths:
        raise FragrulesError("no run is given")
    names = [sample_name(path) for path in paths]
    for index, name in enumerate(names):
        if name in names[:index]:
            raise InputError(paths[index], f'another run is also named "{name}"; rename one')
    notes, frames = Notes(), []
    for index, path in enumerate(paths):
        progress("Picking peaks", index / len(paths))
        frames.append(_pick_run(path, picking, notes))
    return SrmTable(", ".join(path.name for path in paths), pl.concat(frames), notes)


@recorded
def pick(
    runs: Runs,
    *,
    signal_to_noise: float = 10.0,
    min_height: float = 0.0,
    peak_width_min: float | None = None,
    progress: Progress = silent,
) -> PeakResult:
    """Find and measure every peak in the SRM chromatograms of mzML files."""
    picking = Picking(signal_to_noise, min_height, peak_width_min)
    table = pick_table(runs, picking, progress)
    record = record_of("pick", runs, **asdict(picking))
    return PeakResult(
        table.peaks, notes=table.notes.info, warnings=table.notes.warnings, record=record
    )
