"""One reading's spectrum and chromatograms as matplotlib figures."""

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
from fragrules.report.drawing import PeakLabel, Trace, new_figure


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
        time = "" if row["rt"] is None else f", {row['rt']:.1f} s"
        return f"{row['name']} {row['adduct'] or ''}, m/z {row['mz']:.4f}{time}"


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


def spectrum_figure(chosen: Chosen) -> Figure:
    figure = new_figure()
    _draw_spectrum(figure.add_subplot(), chosen)
    return figure


def traces_figure(chosen: Chosen, record: Record) -> Figure:
    found = _traces(chosen, record)
    if not found.height:
        source = chosen.run.evidence.source or "this result"
        raise FragrulesError(f"{source} has no scans to draw chromatograms of")
    figure = new_figure()
    _draw_traces(figure.add_subplot(), found, chosen, chosen.title)
    return figure


def evidence_figure(chosen: Chosen, record: Record) -> Figure:
    found = _traces(chosen, record)
    figure = new_figure(7, 6.5 if found.height else 4)
    if not found.height:
        _draw_spectrum(figure.add_subplot(), chosen)
        return figure
    upper, lower = np.ravel(np.asarray(figure.subfigures(2, height_ratios=(3, 2))))
    _draw_spectrum(upper.add_subplot(), chosen)
    _draw_traces(lower.add_subplot(), found, chosen, "")
    return figure
