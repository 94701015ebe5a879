"""Charts of one SRM transition: its peaks in all samples, against the model if there is one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.report.chart import GREY, INK, Chart, Series, Style, style
from fragrules.targeted.classifier import from_model
from fragrules.targeted.distributions import freedom_of, share_of_top
from fragrules.targeted.features import INTENSITY, RETENTION, positive
from fragrules.targeted.model import Identity, TargetedModel

if TYPE_CHECKING:
    from fragrules.targeted.results import PeakResult

MINUTES = "Retention time (min)"
ASSIGNED, UNASSIGNED, ARTIFACT, PEAK = "assigned", "unassigned", "artifact", "peak"
STATUS_STYLES = {
    ASSIGNED: style(0), PEAK: style(0), UNASSIGNED: Style(GREY, "s"), ARTIFACT: Style(INK, "v"),
}  # fmt: skip
TITLES = {
    "rt": MINUTES, "relative_rt": "Retention time over the standard's",
    "subtracted_rt": "Retention time less the standard's, plus 100 (min)",
    "relative_area": "Relative area", "relative_height": "Relative height", "fwhm": "FWHM (min)",
    "asymmetry": "Asymmetry factor", "tailing": "Tailing factor",
}  # fmt: skip
_CURVE = np.linspace(-5, 5, 61)
_CIRCLE = np.linspace(0, 2 * np.pi, 41)
_OUTLINE_SD = 2


class _Axis(NamedTuple):
    feature: str
    is_log: bool
    """Whether the model describes the feature's logarithm."""

    def at(self, identity: Identity, deviations: Floats) -> Floats:
        spread = identity.features[self.feature]
        values = spread.mean + spread.sd * deviations
        return np.exp(values) if self.is_log else values

    def deviations(self, identity: Identity, values: Floats) -> Floats:
        spread = identity.features[self.feature]
        return ((np.log(positive(values)) if self.is_log else values) - spread.mean) / spread.sd


class Transitions:
    """`peaks` has a result's peaks with `row`, `status`, `transition` and the plotted `x`, `y`."""

    def __init__(self, result: "PeakResult") -> None:
        scored: pl.DataFrame | None = getattr(result, "scored", None)
        self.model: TargetedModel | None = None if scored is None else vars(result)["model"]
        self.axes: list[_Axis] = []
        self.identities: dict[int, list[Identity]] = {}
        given = result.peaks
        absent = pl.repeat(None, given.height, dtype=pl.String, eager=True)
        named, marked = (
            given.get_column(name, default=absent) for name in ("identity", "artifact")
        )
        assigned = pl.when(named.is_not_null()).then(pl.lit(ASSIGNED))
        status = assigned.when(marked.is_not_null()).then(pl.lit(ARTIFACT))
        peaks = given.select("sample", "q1", "q3").with_columns(
            identity=named, status=status.otherwise(pl.lit(UNASSIGNED if self.model else PEAK))
        )
        if self.model is None or scored is None:
            sizes = [
                given[n] for n in ("area", "height") if n in given.columns and given[n].count()
            ]
            self.y_title = sizes[0].name.capitalize() if sizes else ""
            peaks = peaks.with_columns(x=given["rt_min"], y=sizes[0] if sizes else None)
        else:
            self.axes = _axes_of(self.model)
            x, *rest = (scored.get_column(axis.feature) for axis in self.axes)
            self.y_title = TITLES.get(rest[0].name, rest[0].name) if rest else ""
            peaks = peaks.with_columns(x=x, y=rest[0] if rest else None)
        numbers = self._number(given["q1"].to_numpy(), given["q3"].to_numpy())
        self.peaks = (
            peaks.cast({"y": pl.Float64}).with_columns(transition=numbers).with_row_index("row")
        )

    def _number(self, q1: Floats, q3: Floats) -> pl.Series:
        """The model's transitions come first; others are told apart by their m/z."""
        traces, trace_of = np.unique(q1.round(2) + 1j * q3.round(2), return_inverse=True)
        numbers = np.arange(len(traces))
        if self.model is not None:
            known = from_model(self.model).design.identities
            for number, identity in zip(known.transition, self.model.identities, strict=True):
                self.identities.setdefault(int(number), []).append(identity)
            owners, found = known.near(traces.real, traces.imag)
            numbers += len(known)
            numbers[owners] = known.transition[found]
        return pl.Series(numbers[trace_of])

    def charts(self, peaks: pl.DataFrame) -> list[Chart]:
        """`peaks` are those of one transition."""
        number, q1, q3 = peaks.select("transition", "q1", "q3").row(0)
        title, known = f"Transition {q1:g} > {q3:g}", self.identities.get(number, [])
        x_title = TITLES.get(self.axes[0].feature, self.axes[0].feature) if self.axes else MINUTES
        if self.model and self.model.method.drift and x_title == MINUTES:
            x_title = "Retention time less the sample's drift (min)"
        charts = []
        if known and self.model:
            note = "Each peak lies on the curve of its name, or else on the highest one."
            series = self._likelihoods(peaks, known, freedom_of(self.model.method))
            charts.append(Chart(title, x_title, "Likelihood (% of its top)", series, note))
        if peaks["y"].count():
            charts.append(self._scatter(peaks, known, title, x_title))
        elif not charts:
            order = peaks["sample"].rank("dense").to_numpy().astype(np.float64)
            charts.append(Chart(title, x_title, "Sample number", _points(peaks, order, ())))
        if self.model and not known:
            charts[0].note = "The model lacks this transition."
        return charts

    def _likelihoods(
        self, peaks: pl.DataFrame, known: list[Identity], freedom: float
    ) -> list[Series]:
        axis, x = self.axes[0], peaks["x"].to_numpy()
        curves, highest, own = [], np.zeros(len(x)), np.full(len(x), np.nan)
        for index, identity in enumerate(known):
            if axis.feature in identity.features:
                curve = axis.at(identity, _CURVE), 100 * share_of_top(_CURVE, freedom)
                curves.append(Series(identity.label, "line", *curve, style(index)))
                heights = 100 * share_of_top(axis.deviations(identity, x), freedom)
                is_named = (peaks["identity"] == identity.label).fill_null(False).to_numpy()
                highest, own = np.fmax(highest, heights), np.where(is_named, heights, own)
        return curves + _points(peaks, np.where(np.isnan(own), highest, own), known)

    def _scatter(
        self, peaks: pl.DataFrame, known: list[Identity], title: str, x_title: str
    ) -> Chart:
        outlines = {
            index: (
                self.axes[0].at(identity, _OUTLINE_SD * np.cos(_CIRCLE)),
                self.axes[1].at(identity, _OUTLINE_SD * np.sin(_CIRCLE)),
            )
            for index, identity in enumerate(known)
            if all(axis.feature in identity.features for axis in self.axes)
        }
        is_size = not self.axes or self.axes[1].feature in INTENSITY
        in_logs = is_size and all(y.min() > 0 for _, y in outlines.values())

        def height(values: Floats) -> Floats:
            return np.log10(positive(values)) if in_logs else values

        chart = Chart(title, x_title, f"{self.y_title} (log10)" if in_logs else self.y_title)
        for index, (x, y) in outlines.items():
            chart.series.append(Series(known[index].label, "line", x, height(y), style(index)))
            chart.note = f"Outlines lie {_OUTLINE_SD} deviations from the model's centres."
        chart.series += _points(peaks, height(peaks["y"].to_numpy()), known)
        return chart


def _axes_of(model: TargetedModel) -> list[_Axis]:
    """A retention feature across and an intensity upwards, as far as the model has them."""
    axes = [_Axis(feature.name, feature.distribution == "lognormal") for feature in model.features]
    across = min(axes, key=lambda axis: (axis.feature not in RETENTION, axis.feature != "rt"))
    others = [axis for axis in axes if axis is not across and axis.feature not in RETENTION]
    return [across, *sorted(others, key=lambda axis: axis.feature not in INTENSITY)[:1]]


def _points(peaks: pl.DataFrame, y: Floats, known: Sequence[Identity]) -> list[Series]:
    looks = {identity.label: style(index) for index, identity in enumerate(known)}
    names = peaks.select(pl.coalesce("identity", "status")).to_series().to_numpy()
    x, rows, series = peaks["x"].to_numpy(), peaks["row"].to_numpy(), []
    for name in sorted(set(names), key=lambda name: (name in looks, name)):
        own, look = names == name, looks.get(name) or STATUS_STYLES.get(name, style(0))
        series.append(Series(name, "points", x[own], y[own], look, rows=rows[own]))
    return series
