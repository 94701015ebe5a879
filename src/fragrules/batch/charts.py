"""Charts of a study's samples, coloured by group."""

from typing import TYPE_CHECKING

import polars as pl

from fragrules.report.chart import COLOURS, TIME, Chart, Series, Style, styles

if TYPE_CHECKING:
    from fragrules.batch.result import BatchResult

ALIGNED_TIME = "Aligned retention time (s)"
SAMPLES_IN_OVERVIEW = 150
_MOST_DEVIATING = 10


def sample_looks(result: "BatchResult") -> dict[str, tuple[str, Style]]:
    """For each sample, its entry in a legend and its style. A few without groups get their own."""
    groups = dict(result.samples.select("sample", "group").rows())
    names = result.sample_names
    if any(groups[name] for name in names):
        labels = [groups[name] or "no group" for name in names]
    else:
        labels = names if len(names) <= 2 * len(COLOURS) else ["all samples"] * len(names)
    own = styles(labels)
    return {name: (label, own[label]) for name, label in zip(names, labels, strict=True)}


def spread_samples(result: "BatchResult", count: int) -> list[str]:
    """At most `count` samples: the groups take turns, each from all parts of its list."""
    table = pl.DataFrame({"sample": result.sample_names}).with_row_index()
    table = table.join(result.samples.select("sample", "group"), "sample", maintain_order="left")
    # Multiples of the golden ratio fall evenly, however many of them are taken.
    scattered = (pl.int_range(pl.len()) * 0.6180339887) % 1
    turns = table.with_columns(turn=scattered.rank("ordinal").over("group"))
    return turns.sort("turn", "index").head(count).sort("index")["sample"].to_list()


def _lines(result: "BatchResult", points: pl.DataFrame, x: str, y: str) -> list[Series]:
    looks = sample_looks(result)
    keys = [key for key in ("sample", "polarity") if key in points.columns]
    series = []
    for key, own in points.partition_by(keys, as_dict=True).items():
        if key[0] in looks:
            label, style = looks[str(key[0])]
            tip = ", ".join(map(str, key))
            series.append(Series(label, "line", own[x].to_numpy(), own[y].to_numpy(), style, tip))
    return series


def _overview(result: "BatchResult", points: pl.DataFrame) -> tuple[pl.DataFrame, str]:
    total = len(result.sample_names)
    if total <= SAMPLES_IN_OVERVIEW:
        return points, ""
    worst = result.samples.sort(
        "max_deviation", descending=True, nulls_last=True, maintain_order=True
    )["sample"].head(_MOST_DEVIATING)
    shown = {*spread_samples(result, SAMPLES_IN_OVERVIEW - _MOST_DEVIATING), *worst}
    note = f" {len(shown)} of {total} samples are drawn, among them those that deviate most."
    return points.filter(pl.col("sample").is_in(shown)), note


def tic_chart(result: "BatchResult", aligned: bool = True) -> Chart:
    points, note = _overview(result, result.tics)
    series = _lines(result, points, "aligned_rt" if aligned else "rt", "intensity")
    label = ALIGNED_TIME if aligned else TIME
    return Chart("Total ion current", label, "Intensity", series, note.strip(), from_zero=True)


def deviation_chart(result: "BatchResult") -> Chart:
    points, note = _overview(result, result.retention)
    series = _lines(result, points, "rt", "deviation")
    note = f"A sample's own time less the aligned time.{note}"
    return Chart("Retention deviation", TIME, "Deviation (s)", series, note)


def feature_chart(result: "BatchResult", points: pl.DataFrame, title: str) -> Chart:
    """`points` are one feature's rows of `BatchResult.chromatograms`."""
    series = _lines(result, points, "rt", "intensity")
    return Chart(title, ALIGNED_TIME, "Intensity", series, from_zero=True)
