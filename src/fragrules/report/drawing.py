"""Draws spectra, chromatograms and charts on matplotlib axes."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Annotation

from fragrules.base.arguments import public
from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.output import whole_file
from fragrules.report.chart import COLOURS, GREY, INK, NEUTRAL, TIME, Chart, Series, Style, style
from fragrules.report.peak_labels import BandPlacer, LabelPlacer

LEVEL_LABELS = 9
"""More than this stand upright."""
MAX_LABELS = 20
"""More do not fit. Smaller matched peaks keep their colour."""
LEAST_FRAMED = 2
"""Percent. Smaller stray peaks do not stretch the axis."""
HEADROOM = 135
"""Percent. The room above the tallest peak is for its label."""
_LABEL_POINTS, _KNEE = 7.5, 0.1
_LEADER: dict[str, Any] = {"linewidth": 0.6, "linestyle": (0, (1, 3))}
# Without these the files would carry the time of day.
_METADATA: dict[str, dict[str, Any]] = {
    ".pdf": {"CreationDate": None}, ".svg": {"Date": None}, ".png": {},
}  # fmt: skip
REPEATABLE: Any = {"svg.hashsalt": "fragrules", "svg.fonttype": "none", "pdf.fonttype": 42}


class PeakLabel(NamedTuple):
    mz: float
    intensity: float
    text: str
    colour: str = COLOURS[0]


class Trace(NamedTuple):
    name: str
    rt: Floats
    intensity: Floats


class _Figure(Figure):
    """Shows itself in a notebook, whether or not pyplot has been imported."""

    def _repr_png_(self) -> bytes:
        picture = BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def plain(text: str) -> str:
    """Keeps matplotlib from reading a name as mathematics."""
    return text.replace("$", r"\$")


def new_figure(width: float = 7.0, height: float = 4.0) -> Figure:
    """A figure that pyplot does not hold on to. Sizes are in inches."""
    figure = _Figure((width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def axes_for(ax: Axes | None, width: float = 7.0, height: float = 4.0) -> tuple[Figure, Axes]:
    """The caller's axes, or those of a new figure."""
    axes = new_figure(width, height).add_subplot() if ax is None else ax
    return axes.figure.figure, axes


def frame(axes: Axes, title: str, x_label: str, y_label: str) -> None:
    axes.set_title(plain(title), loc="left", fontsize=10)
    axes.set_xlabel(plain(x_label), style="italic" if x_label == "m/z" else "normal")
    axes.set_ylabel(plain(y_label), style="italic" if y_label == "m/z" else "normal")
    axes.spines[["top", "right"]].set_visible(False)
    axes.ticklabel_format(useOffset=False)


def say(axes: Axes, text: str) -> None:
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", color=INK)


def legend(axes: Axes, handles: dict[str, Any]) -> None:
    """Beside the axes, where it covers no data."""
    if handles:
        axes.legend(
            handles.values(), map(plain, handles), loc="upper left", bbox_to_anchor=(1, 1),
            frameon=False, fontsize=8, ncols=1 + len(handles) // 22,
        )  # fmt: skip


def _note(axes: Axes, label: PeakLabel, height: float, **look: Any) -> Annotation:
    note = axes.annotate(
        plain(f"{label.mz:.4f}\n{label.text}"), (label.mz, label.intensity), (0.5, height),
        textcoords="axes fraction", ha="center", va="bottom", fontsize=_LABEL_POINTS,
        color=label.colour, **look,
    )  # fmt: skip
    note.set_in_layout(False)
    return note


def _label_in_band(axes: Axes, labels: Sequence[PeakLabel]) -> None:
    letters = max(len(line) for label in labels for line in [*label.text.splitlines(), "0" * 9])
    points = axes.bbox.height * 72 / axes.figure.dpi
    base = 1 - min(0.6 * _LABEL_POINTS * letters / points, 0.55)
    axes.set_ylim(0, 102 / (base - _KNEE))
    widths = np.cumsum([1.25 * _LABEL_POINTS * (label.text.count("\n") + 2) for label in labels])
    fitting = int(np.sum(widths <= axes.bbox.width * 72 / axes.figure.dpi))
    pairs = [
        (
            _note(axes, label, base, rotation=90, multialignment="left"),
            axes.add_line(Line2D([], [], color=label.colour, transform=axes.transAxes, **_LEADER)),
        )
        for label in labels[: max(fitting, 1)]
    ]
    axes.add_artist(BandPlacer(pairs, _KNEE))


def draw_spectrum(
    axes: Axes,
    mz: Floats,
    intensity: Floats,
    labels: Sequence[PeakLabel] = (),
    *,
    precursor: float | None = None,
    title: str = "",
) -> None:
    """Grey peaks, and the labelled ones in colour with their m/z and text."""
    frame(axes, title, "m/z", "Relative intensity (%)")
    axes.set_ylim(0, HEADROOM)
    axes.set_yticks(range(0, 101, 25))
    mz = np.append(mz, [label.mz for label in labels])
    heights = np.append(intensity, [label.intensity for label in labels])
    if not np.any(heights > 0):
        say(axes, "No fragment peaks")
        return
    scale = 100 / heights.max()
    axes.vlines(mz, 0, scale * heights, GREY, linewidth=0.8)
    if precursor is not None:
        axes.plot(precursor, 0, "^", color=INK, markersize=6, clip_on=False, zorder=4)
    is_framed = (scale * heights >= LEAST_FRAMED) | (np.arange(len(mz)) >= len(intensity))
    framed = np.append(mz[is_framed], [] if precursor is None else precursor)
    margin = 0.08 * np.ptp(framed) + 1
    axes.set_xlim(framed.min() - margin, framed.max() + margin)
    tallest = sorted(labels, key=lambda label: -label.intensity)
    scaled = [label._replace(intensity=scale * label.intensity) for label in tallest]
    for at, height, _, colour in scaled:
        axes.vlines(at, 0, height, colour, linewidth=1.6)
        axes.plot(at, height, "o", color=colour, markersize=2.5)
    if len(scaled) > LEVEL_LABELS:
        _label_in_band(axes, scaled[:MAX_LABELS])
    elif scaled:
        ends = {"arrowstyle": "-", "relpos": (0.5, 0), "shrinkA": 0, "shrinkB": 1}
        notes = [
            _note(axes, label, 0.5, arrowprops=ends | _LEADER | {"color": label.colour})
            for label in scaled
        ]
        axes.add_artist(LabelPlacer(notes, np.column_stack([mz, scale * heights])))


def _draw_series(axes: Axes, series: Series) -> Any:
    colour, marker, dashes = series.style
    if series.kind == "bars":
        width = 0.9 * (series.x[1] - series.x[0] if len(series.x) > 1 else 1)
        return axes.bar(series.x, series.y, width, color=colour)
    if series.kind == "marks":
        where = axes.get_xaxis_transform()
        axes.vlines(series.x, 0, 1, colour, ":", linewidth=1, transform=where)
        return Line2D([], [], color=colour, linestyle=":")
    if series.kind == "points":
        look: dict[str, Any] = {"markersize": 4.5, "markeredgewidth": 0, "alpha": 0.85}
        look["zorder"] = 1.5 if series.style == NEUTRAL else 2
        return axes.plot(series.x, series.y, marker, color=colour, **look)[0]
    line = (0, dashes) if dashes else "-"
    width = 2 if colour == INK else 1.2
    return axes.plot(series.x, series.y, color=colour, linestyle=line, linewidth=width)[0]


def draw_chart(axes: Axes, chart: Chart) -> None:
    frame(axes, chart.title, chart.x_label, chart.y_label)
    handles = {series.name: _draw_series(axes, series) for series in chart.series}
    handles.pop("", None)
    legend(axes, handles)
    if chart.from_zero:
        axes.set_ylim(bottom=0)
    if not chart.series:
        say(axes, "Nothing to show")


def figure_of(
    chart: Chart, width: float = 7.0, height: float = 4.0, ax: Axes | None = None
) -> Figure:
    figure, axes = axes_for(ax, width, height)
    draw_chart(axes, chart)
    if chart.note and ax is None:
        figure.supxlabel(plain(chart.note), fontsize=8, wrap=True)
    return figure


def draw_chromatograms(
    axes: Axes,
    precursor: Trace | None,
    fragments: Sequence[Trace] = (),
    *,
    scans: Floats | None = None,
    title: str = "",
) -> None:
    """Each trace in percent of its own top. With the times of DDA `scans`, fragments are points."""

    def series(trace: Trace, kind: Any, own: Style) -> Series:
        top = trace.intensity.max(initial=0) or 1
        return Series(trace.name, kind, trace.rt, 100 * trace.intensity / top, own)

    chart = Chart(title, TIME, "Intensity (% of own top)", from_zero=True)
    if precursor is not None:
        chart.series.append(series(precursor, "line", Style(INK)))
    if scans is not None:
        chart.series.append(Series("MS2 scans", "marks", scans, scans, Style(GREY)))
    kind = "line" if scans is None else "points"
    chart.series += [series(trace, kind, style(index)) for index, trace in enumerate(fragments)]
    draw_chart(axes, chart)


@public
def save(figure: Figure, path: str | Path, *, dpi: int = 300) -> None:
    """Write a figure as PDF, SVG or PNG, by the path's ending. Text stays editable text."""
    path = Path(path)
    if (metadata := _METADATA.get(path.suffix.lower())) is None:
        raise InputError(path, "a figure's name must end in .pdf, .svg or .png", code="usage")
    with whole_file(path) as draft, matplotlib.rc_context(REPEATABLE):
        figure.savefig(draft, dpi=dpi, metadata=metadata)
