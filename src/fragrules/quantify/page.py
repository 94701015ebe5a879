"""The report of a `QuantifyResult`."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.confidence.lipids import as_matrix
from fragrules.quantify import charts
from fragrules.quantify.quality import AMOUNT_COLUMNS, reasons_of
from fragrules.quantify.statistics import medians
from fragrules.report.notebook import summary_html
from fragrules.report.page import Page
from fragrules.report.table import Column, Table

if TYPE_CHECKING:
    from fragrules.quantify.result import QuantifyResult

VALUES_IN_ALL = 600_000
COLUMNS = (
    Column("name", "Name"),
    Column("class", "Class", filter="choice"),
    Column("verdict", "Passed", filter="choice"),
    Column("why_not", "Why not", filter="list"),
    Column("median", "Median", -3),
    Column("unit", "Unit"),
    Column("qc_cv", "QC CV (%)", 1),
    Column("sample_cv", "Sample CV (%)", 1),
    Column("blank_ratio", "Blank ratio", -3),
    Column("missing", "Missing (%)", 0),
    Column("standard", "Standard"),
    Column("status", "Status"),
    Column("flags", "Flags", filter="list"),
)


def _rows(result: "QuantifyResult", values: Floats) -> tuple[pl.DataFrame, list[Column]]:
    study = (charts.samples_of(result)["kind"] == "sample").to_numpy()
    rows = result.amounts.select(AMOUNT_COLUMNS).with_columns(
        verdict=pl.when("passed").then(pl.lit("yes")).otherwise(pl.lit("no")),
        median=pl.Series(medians(values[:, study]), nan_to_null=True),
    )
    columns = [*COLUMNS[:-3]]
    parts = [*result.comparisons.partition_by("group", "reference", as_dict=True).items()]
    for number, ((group, reference), own) in enumerate(parts[: charts.MOST_COMPARISONS]):
        keys = {"fold_change": f"change{number}", "adjusted_p": f"p{number}"}
        rows = rows.join(
            own.select("name", *keys).rename(keys), "name", "left", maintain_order="left"
        )
        columns += [
            Column(f"change{number}", f"{group} / {reference}", -3),
            Column(f"p{number}", "Adjusted p", -2, None if number else "at most"),
        ]
    return rows, [*columns, *COLUMNS[-3:]]


def _facts(result: "QuantifyResult") -> list[tuple[str, str]]:
    passed = result.amounts.filter("passed")
    facts = [
        (f"{len(result.sample_names):,}", "samples, QCs and blanks"),
        (f"{passed.height:,}", f"of {result.amounts.height:,} lipids passed"),
        (f"{result.class_sums.height}", "classes"),
    ]
    if isinstance(variation := passed["qc_cv"].median(), float):
        facts.append((f"{variation:.1f}%", "their median CV in the QCs"))
    return facts


def _details(result: "QuantifyResult", values: Floats, shown: Ints) -> pl.DataFrame:
    def lists(name: str, matrix: Floats) -> pl.Series:
        cells = pl.Series(name, matrix[:, shown].ravel(), nan_to_null=True).round_sig_figs(4)
        return cells.reshape((len(matrix), len(shown))).arr.to_list()

    if not len(values):
        return pl.DataFrame()
    table = pl.DataFrame([lists("amounts", values), lists("uncorrected", result.uncorrected)])
    return table.with_columns(pl.when(result.amounts["drift_corrected"]).then("uncorrected"))


def amounts_page(result: "QuantifyResult") -> Page:
    values, samples = as_matrix(result.amounts, result.sample_names), charts.samples_of(result)
    rows, columns = _rows(result, values)
    count = min(samples.height, max(VALUES_IN_ALL // max(2 * len(values), 1), 50))
    shown = np.unique(np.linspace(0, samples.height - 1, count).round().astype(np.int64))
    passed = result.amounts["passed"].to_numpy()
    drawn = [
        charts.standards_chart(result), charts.qc_chart(result, values, passed),
        charts.cv_chart(result), charts.pca_chart(result), charts.outlier_chart(result),
        charts.composition_chart(result), *charts.volcano_charts(result),
    ]  # fmt: skip
    notes = [*result.notes]
    if reasons := reasons_of(result.amounts):
        notes.insert(0, "Not passed: " + ", ".join(f"{n} for {why}" for why, n in reasons.items()))
    injections = [
        {"sample": name, "place": place, "name": label, **look._asdict()}
        for (name, place), (label, look) in zip(
            samples["column", "place"].rows(), charts.looks(samples), strict=True
        )
    ]
    source = result.record.get("input") or result.record.get("study")
    keys = [*(column.key for column in columns), "species", "formula"]
    return Page(
        f"Amounts in {Path(source[0]).name}" if source and len(source) == 1 else "Amounts",
        _facts(result),
        notes,
        result.warnings,
        Table(
            rows.select(keys).with_row_index("detail"), columns,
            int(passed.argmax()) if len(passed) else None, "There are no lipids.",
        ),
        _details(result, values, shown),
        [chart for chart in drawn if chart],
        settings={"methods": result.methods} | result.settings(),
        shared={
            "injections": [injections[n] for n in shown],
            "injectionCount": samples.height,
        },
    )  # fmt: skip


def amounts_html(result: "QuantifyResult") -> str:
    rows, columns = _rows(result, as_matrix(result.amounts, result.sample_names))
    rows = rows.sort("passed", "median", descending=True, nulls_last=True, maintain_order=True)
    caption = "The most abundant lipids. All are in .amounts."
    return summary_html(_facts(result), result.warnings, caption, rows, columns)
