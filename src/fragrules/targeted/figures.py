"""Likelihood plots: a transition's peaks against the curves of its identities."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError, suggest
from fragrules.report.chart import style
from fragrules.targeted import distributions
from fragrules.targeted.classifier import from_model
from fragrules.targeted.features import RETENTION, SUBTRACTED_OFFSET
from fragrules.targeted.identities import ROUNDING
from fragrules.targeted.model import Spread
from fragrules.targeted.transitions import TITLES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from fragrules.targeted.evaluation import Evaluation
    from fragrules.targeted.results import Classification

NO_IDENTITY = "#555555"
MARKS = {"assigned": "o", "wrong": "X", "unassigned": "v"}
AXES = TITLES | {"subtracted_rt": "Retention time after the standard (min)"}
DEVIATIONS = np.linspace(-5, 5, 201)
LONGEST_LABEL = 32


def _curve(spread: Spread, is_log: bool, log_axis: bool, freedom: float) -> tuple[Floats, Floats]:
    """The density along the axis as it is drawn, so that its top is where the peaks are."""
    grid = spread.mean + spread.sd * DEVIATIONS
    top = np.exp(distributions.log_top(freedom) - grid * (is_log and not log_axis)) / spread.sd
    density = top * distributions.share_of_top(DEVIATIONS, freedom)
    return (np.exp(grid) if is_log else grid), density


def _draw_peaks(axes: "Axes", peaks: pl.DataFrame, colours: dict[str, str], top: float) -> None:
    """Each kind of peak has a lane of its own under the curves."""
    for lane, (kind, marker) in enumerate(MARKS.items()):
        own = peaks.filter(kind=kind)
        if own.height:
            shades = own["shown"].replace_strict(
                colours, default=NO_IDENTITY, return_dtype=pl.String
            )
            level = np.full(own.height, -0.06 * top * (lane + 1))
            axes.scatter(own["value"], level, 22, shades.to_list(), marker=marker, alpha=0.75, lw=0)
            label = f"{kind} ({own.height})"
            axes.scatter([], [], 22, NO_IDENTITY, marker=marker, lw=0, label=label)


def _peaks_on(
    result: "Classification | Evaluation", q1: float, q3: float, feature: str
) -> pl.DataFrame:
    """An evaluation shows each peak's true label, a classification its identity."""
    tolerance, identity = result.model.method.mz_tolerance + ROUNDING, pl.col("identity")
    shown = pl.col("label") if hasattr(result, "metrics") else identity
    is_wrong = (shown != identity).fill_null(False)
    kind = pl.when(is_wrong).then(pl.lit("wrong")).otherwise(pl.lit("assigned"))
    return (
        result.peaks.select("q1", "q3", "label", "identity", value=result.scored[feature])
        .filter((pl.col("q1") - q1).abs() <= tolerance, (pl.col("q3") - q3).abs() <= tolerance)
        .with_columns(
            shown=shown, kind=pl.when(identity.is_null()).then(pl.lit("unassigned")).otherwise(kind)
        )
        .drop_nulls("value")
    )


def plot_likelihoods(
    result: "Classification | Evaluation", q1: float, q3: float, *, feature: str | None = None
) -> "Figure":
    """One feature's likelihood for each identity of a transition, with the peaks underneath."""
    from fragrules.report.drawing import frame, new_figure, plain  # loads matplotlib

    model = result.model
    is_log = {it.name: it.distribution == "lognormal" for it in model.features}
    feature = feature or next(iter(is_log))
    if feature not in is_log:
        raise FragrulesError(f'the model has no feature "{feature}"; {suggest(feature, is_log)}')
    tolerance = model.method.mz_tolerance + ROUNDING
    own = [it for it in model.identities if max(abs(it.q1 - q1), abs(it.q3 - q3)) <= tolerance]
    if not own:
        raise FragrulesError(f"the model has no identity on the transition {q1:g} / {q3:g}")
    figure = new_figure(7.5, 3.4)
    axes, colours, tops = figure.subplots(), {}, []
    offset = SUBTRACTED_OFFSET if feature == "subtracted_rt" else 0.0
    log_axis = is_log[feature] and feature not in RETENTION
    freedom = distributions.freedom_of(model.method)
    for index, identity in enumerate(sorted(own, key=lambda it: it.typical["rt"])):
        look = style(index)
        colours[identity.label] = look.colour
        if spread := identity.features.get(feature):
            x, density = _curve(spread, is_log[feature], log_axis, freedom)
            label = f" {plain(identity.label[:LONGEST_LABEL])}"
            axes.plot(x - offset, density, color=look.colour, dashes=look.dashes, label=label)
            tops.append(density.max())
    peaks = _peaks_on(result, q1, q3, feature).with_columns(pl.col("value") - offset)
    top = max(tops, default=1.0)
    _draw_peaks(axes, peaks, colours, top)
    name = AXES.get(feature, feature)
    x_label = f"{name}, drift taken out" if model.method.drift and feature in RETENTION else name
    y_label = "Likelihood (1/min)" if name.endswith("(min)") else "Likelihood"
    frame(axes, f"Transition {q1:g} / {q3:g}", x_label, y_label)
    if log_axis:
        axes.set_ylabel("Likelihood of the logarithm")
        axes.set_xscale("log")
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick <= 1.05 * top])
    if tops or peaks.height:
        figure.legend(loc="outside right upper", frameon=False, fontsize=8)
    return figure


def write_likelihoods(result: "Evaluation", path: Path) -> None:
    """A page for each transition with several identities; if none has, for every transition."""
    from matplotlib.backends.backend_pdf import PdfPages

    known = from_model(result.model).design.identities
    _, firsts, sizes = np.unique(known.transition, return_index=True, return_counts=True)
    shown = firsts[sizes >= min(sizes.max(), 2)]
    with PdfPages(path, metadata={"CreationDate": None}) as pages:
        for q1, q3 in sorted(zip(known.q1[shown], known.q3[shown], strict=True)):
            pages.savefig(plot_likelihoods(result, q1, q3))
