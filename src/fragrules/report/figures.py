"""One reading's spectrum and chromatograms as matplotlib figures."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fragrules.base.errors import FragrulesError
from fragrules.model.annotated import Annotated
from fragrules.model.record import Record
from fragrules.report import drawing, spectra, traces
from fragrules.report.chart import COLOURS
from fragrules.report.drawing import PeakLabel, Trace, axes_for, new_figure


class Chosen(NamedTuple):
    run: Annotated
    reading: pl.DataFrame
    """One row."""

    @property
    def peaks(self) -> pl.DataFrame:
        return spectra.labelled_peaks(spectra.matched_ions(self.run, self.reading))

    @property
    def title(self) -> str:
        row = self.reading.row(0, named=True)
        named = f"{row['name'] or row['feature_id']} {row['adduct'] or ''}"
        time = "" if row["rt"] is None else f", {row['rt']:.1f} s"
        return f"{named.strip()}, m/z {row['mz']:.4f}{time}"


def _draw_spectrum(axes: Axes, chosen: Chosen) -> None:
    peaks = spectra.spectra_of(chosen.run.evidence, chosen.reading["feature"].to_numpy())
    matched = chosen.peaks.select("mz", "intensity", "label", "of_chain").rows()
    drawing.draw_spectrum(
        axes,
        peaks["mz"].to_numpy(),
        peaks["intensity"].to_numpy(),
        [PeakLabel(mz, height, text, COLOURS[of_chain]) for mz, height, text, of_chain in matched],
        precursor=chosen.reading["mz"][0],
        title=chosen.title,
    )


def _traces(chosen: Chosen, record: Record) -> pl.DataFrame:
    tolerance = traces.trace_tolerance(record)
    return traces.traces_of(chosen.run.evidence, chosen.reading["feature"], chosen.peaks, tolerance)


def _draw_traces(axes: Axes, found: pl.DataFrame, chosen: Chosen, title: str) -> None:
    labels = dict(chosen.peaks.select("mz", "label").rows())
    precursor, scans, fragments = None, None, []
    for kind, mz, rt, intensity in found.select("kind", "mz", "rt", "intensity").rows():
        if kind == traces.SCANS:
            scans = np.array(rt)
        elif kind == traces.PRECURSOR:
            precursor = Trace(f"{mz:.4f} precursor", np.array(rt), np.array(intensity))
        else:
            name = f"{mz:.4f} {labels[mz].splitlines()[0]}"
            fragments.append(Trace(name, np.array(rt), np.array(intensity)))
    drawing.draw_chromatograms(axes, precursor, fragments, scans=scans, title=title)


def spectrum_figure(chosen: Chosen, ax: Axes | None = None) -> Figure:
    figure, axes = axes_for(ax)
    _draw_spectrum(axes, chosen)
    return figure


def traces_figure(chosen: Chosen, record: Record, ax: Axes | None = None) -> Figure:
    found = _traces(chosen, record)
    if not found.height:
        source = chosen.run.evidence.source or "this result"
        raise FragrulesError(f"{source} has no scans to draw chromatograms of")
    figure, axes = axes_for(ax)
    _draw_traces(axes, found, chosen, chosen.title)
    return figure


def evidence_figure(chosen: Chosen, record: Record, ax: Sequence[Axes] = ()) -> Figure:
    found = _traces(chosen, record)
    if ax:
        if len(ax) != 2:
            raise FragrulesError("ax must be two axes: for the spectrum, and for chromatograms")
        if found.height:
            _draw_traces(ax[1], found, chosen, "")
        else:
            drawing.say(ax[1], "No scans")
        return spectrum_figure(chosen, ax[0])
    figure = new_figure(7, 6.5 if found.height else 4)
    if not found.height:
        _draw_spectrum(figure.add_subplot(), chosen)
        return figure
    upper, lower = np.ravel(np.asarray(figure.subfigures(2, height_ratios=(3, 2))))
    _draw_spectrum(upper.add_subplot(), chosen)
    _draw_traces(lower.add_subplot(), found, chosen, "")
    return figure
