"""The charts of quality control."""

from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.confidence.lipids import as_matrix
from fragrules.quantify import design
from fragrules.quantify.injections import FEWEST_PEERS
from fragrules.quantify.statistics import departures, logarithms, median, medians
from fragrules.report.chart import GREY, INK, NEUTRAL, Chart, Series, Style, style, styles

if TYPE_CHECKING:
    from fragrules.quantify.result import QuantifyResult

ORDER = "Injection number"
MOST_POINTS = 12_000
MOST_GROUPS, MOST_COMPARISONS = 14, 4
WIDEST_CV = 60
SIGNIFICANT = 0.05
_KINDS = {
    "blank": ("blank", Style(GREY, "s")), "standard": ("standard", Style(GREY, "v")),
    "qc": ("other QC", Style("#59636E", "^")), "pool": ("pooled QC", Style(INK, "D")),
}  # fmt: skip


def looks(injections: pl.DataFrame) -> list[tuple[str, Style]]:
    """Each injection's entry in a legend, and its style. Without groups, batches are coloured."""
    study = injections.filter(kind="sample")
    key = next((k for k in ("group", "batch") if 1 < study[k].n_unique() <= MOST_GROUPS), None)
    labels = [(row[key] or f"no {key}") if key else "sample" for row in injections.to_dicts()]
    own = styles(
        label for label, kind in zip(labels, injections["kind"], strict=True) if kind == "sample"
    )
    kinds = np.where(design.pooled_qcs(injections), "pool", injections["kind"].to_numpy())
    return [
        _KINDS.get(kind) or (label, own[label]) for label, kind in zip(labels, kinds, strict=True)
    ]


def samples_of(result: "QuantifyResult") -> pl.DataFrame:
    """For each column of values, its first injection."""
    return result.injections.unique("column", keep="first", maintain_order=True)


def _points(injections: pl.DataFrame, x: Floats, y: Floats, names: str = "sample") -> list[Series]:
    own, shown, series = looks(injections), np.isfinite(x) & np.isfinite(y), []
    for label, look in sorted(dict.fromkeys(own), key=lambda entry: entry in _KINDS.values()):
        if (rows := shown & np.array([entry == (label, look) for entry in own])).any():
            tips = injections[names].filter(rows).to_list()
            series.append(Series(label, "points", x[rows], y[rows], look, tips=tips))
    return series


def _batch_marks(injections: pl.DataFrame) -> list[Series]:
    ordered = injections.sort("place")
    starts = ordered.filter(pl.col("batch") != pl.col("batch").shift())["place"].to_numpy() - 0.5
    is_few = 0 < len(starts) <= 60
    return [Series("new batch", "marks", starts, np.zeros(len(starts)), NEUTRAL)] if is_few else []


def standards_chart(result: "QuantifyResult") -> Chart | None:
    if not result.recoveries:
        return None
    injections, note = (
        result.injections,
        "Each standard in percent of its median area, in samples and QCs.",
    )
    judged = injections["kind"].is_in(["sample", "qc"]).to_numpy()
    place, series = injections["place"].to_numpy(), _batch_marks(injections)
    stride = judged.sum() * len(result.recoveries) // MOST_POINTS + 1
    shown = judged & ((place % stride == 0) | injections["outlier"].is_not_null().to_numpy())
    for number, (name, recovery) in enumerate(result.recoveries.items()):
        tips = [f"{name} in {sample}" for sample in injections["sample"].filter(shown)]
        series.append(
            Series(name, "points", place[shown], 100 * recovery[shown], style(number), tips=tips)
        )
    note += f" One injection in {stride} is drawn, and all outliers." if stride > 1 else ""
    return Chart("Internal standards", ORDER, "Area (%)", series, note, from_zero=True)


def qc_chart(result: "QuantifyResult", values: Floats, passed: Bools) -> Chart | None:
    samples = samples_of(result)
    pools = design.pooled_qcs(samples)
    if pools.sum() < 2 or not passed.any():
        return None
    place, tips = samples["place"].to_numpy()[pools], samples["column"].filter(pools).to_list()
    stages = [("before correction", result.uncorrected, NEUTRAL), ("as reported", values, style(0))]
    series = _batch_marks(result.injections)
    for name, own, look in stages[0 if result.amounts["drift_corrected"].any() else 1 :]:
        logs = logarithms(own[np.ix_(passed, pools)])
        level = np.exp(medians(departures(logs).T))
        series.append(Series(name, "points", place, 100 * level, look, tips=tips))
    note = "The median over the lipids that passed, each in percent of its usual value in the QCs."
    return Chart("Pooled QCs", ORDER, "Level (%)", series, note)


def pca_chart(result: "QuantifyResult") -> Chart | None:
    samples = samples_of(result)
    if not samples["pc1"].count():
        return None
    labels = [f"PC{n} ({share:.0f}%)" for n, share in enumerate(result.explained, 1)]
    series = _points(samples, samples["pc1"].to_numpy(), samples["pc2"].to_numpy(), "column")
    note = "Of the lipids that passed: logarithms, scaled to unit variance."
    if samples["outlier"].str.contains("level|pattern").any():
        note += " Injections that stand out in level or pattern are left out."
    return Chart("Principal components", labels[0], labels[1], series, note)


def cv_chart(result: "QuantifyResult") -> Chart | None:
    lipids = result.amounts.filter(~pl.col("why_not").fill_null("").str.contains(r"\bstandard\b"))
    columns = [("QCs before correction", "qc_cv_uncorrected", NEUTRAL)] * lipids[
        "drift_corrected"
    ].any()
    columns += [("QCs", "qc_cv", style(0)), ("study samples", "sample_cv", style(1))]
    series, middles = [], []
    for name, column, look in columns:
        if len(own := np.sort(lipids[column].drop_nulls().to_numpy())):
            x = np.arange(0, WIDEST_CV + 0.1, 0.5)
            share = 100 * np.searchsorted(own, x, "right") / len(own)
            series.append(Series(name, "line", x, share, look))
            middles.append(f"{median(own):.1f}% in {name}")
    if not series:
        return None
    limit = np.array([result.record["quantify"]["max_qc_cv"]], float)
    if lipids["qc_cv"].count() and limit[0] <= WIDEST_CV:
        series.append(Series("limit", "marks", limit, limit, Style(INK)))
    note = f"All lipids but the standards. Medians: {', '.join(middles)}."
    return Chart(
        "Spread of CVs", "CV (%)", "Lipids up to this CV (%)", series, note, from_zero=True
    )


def outlier_chart(result: "QuantifyResult") -> Chart | None:
    injections = result.injections
    if injections.filter(kind="sample")["level"].count() < FEWEST_PEERS:
        return None
    x, y = np.log2(injections["level"].to_numpy()), injections["scatter"].to_numpy()
    series, is_odd = _points(injections, x, y), injections["outlier"].is_not_null().to_numpy()
    odd = [f"{name} ({why})" for name, why in injections.filter(is_odd)["sample", "outlier"].rows()]
    if odd:
        series.append(
            Series("stands out", "points", x[is_odd], y[is_odd], Style("#C1121F", "v"), tips=odd)
        )
    note = "Each injection against the median of its kind. "
    note += f"{len(odd)} stand(s) out." if odd else "None stands out."
    return Chart("Outlying injections", "Level (log2)", "Scatter of lipids (%)", series, note, True)


def composition_chart(result: "QuantifyResult") -> Chart | None:
    table, samples = result.class_percent, samples_of(result)
    study = (samples["kind"] == "sample").to_numpy()
    if not table.height or not study.any():
        return None
    shares = as_matrix(table, result.sample_names)
    order = np.argsort(-medians(shares[:, study]), kind="stable")
    own = looks(samples)
    entries = [
        *dict.fromkeys(entry for entry, is_study in zip(own, study, strict=True) if is_study)
    ]
    names, series = table["class"].fill_null("").gather(order).to_list(), []
    width = 0.8 / len(entries)
    for number, (label, look) in enumerate(entries):
        usual = medians(
            shares[order][:, study & np.array([entry == (label, look) for entry in own])]
        )
        x = np.arange(len(order)) + (number - (len(entries) - 1) / 2) * width
        tips = [f"{name}, {label}" for name in names]
        series.append(Series(label, "bars", x, usual, look, tips=tips, share=width))
    unit = ", ".join(table["unit"].unique().sort())
    note = "Medians of the study samples, from the lipids that passed."
    return Chart("Class composition", "", unit, series, note, from_zero=True, x_names=names)


def volcano_charts(result: "QuantifyResult") -> list[Chart]:
    rows = result.amounts.select("name").with_row_index("row")
    tested = result.comparisons.drop_nulls("adjusted_p").join(rows, "name", maintain_order="left")
    parts = tested.partition_by("group", "reference", as_dict=True)
    charts = []
    for (group, reference), own in [*parts.items()][:MOST_COMPARISONS]:
        with np.errstate(divide="ignore"):
            x = np.log2(own["fold_change"].to_numpy())
        edge = np.abs(x[np.isfinite(x)]).max(initial=1) + 1
        y = -np.log10(np.maximum(own["adjusted_p"].to_numpy(), 1e-300))
        is_clear, series = y > -np.log10(SIGNIFICANT), []
        for name, chosen, look in (
            ("others", ~is_clear, NEUTRAL),
            (f"adjusted p < {SIGNIFICANT}", is_clear, style(1)),
        ):
            places = np.clip(x[chosen], -edge, edge), y[chosen]
            series.append(Series(name, "points", *places, look, rows=own["row"].to_numpy()[chosen]))
        note = f"{is_clear.sum()} of {own.height} lipids differ, by Welch's test on logarithms."
        note += " Those absent from a group stand at the edge." if np.isinf(x).any() else ""
        note += " comparisons.tsv has the other groups." if len(parts) > MOST_COMPARISONS else ""
        labels = "Fold change (log2)", "Adjusted p (-log10)"
        charts.append(Chart(f"{group} against {reference}", *labels, series, note, from_zero=True))
    return charts
