"""The report of a `BatchResult`."""

from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from fragrules.batch import charts as samples
from fragrules.batch.recheck import rechecked_outcomes
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.tables import REJECTED
from fragrules.report import overview
from fragrules.report.details import feature_details, peak_limit, shares, steps
from fragrules.report.notebook import summary_html
from fragrules.report.page import Page
from fragrules.report.review import review_cells, review_data
from fragrules.report.run import MAX_ROWS, headline, showcase
from fragrules.report.spectra import readings_of
from fragrules.report.survey import survey_charts
from fragrules.report.table import ANNOTATION_COLUMNS, Column, Table

if TYPE_CHECKING:
    from fragrules.batch.result import BatchResult

MAX_DETAILED_FEATURES = 5_000
MAX_UNNAMED_ROWS = 20_000
TRACES_IN_ALL = 60_000
POINTS_PER_TRACE = 32
MAX_TRACED_SAMPLES = 48
AREAS_IN_ALL = 400_000
_FIGURES = (
    Column("n_detected", "Detected in", 0),
    Column("qc_cv", "QC CV", -2),
    Column("blank_ratio", "Blank ratio", -2),
)
_AMOUNTS = "Amounts, quality control and fold changes are in amounts.html and amounts.xlsx."
BATCH_COLUMNS = (*ANNOTATION_COLUMNS, *_FIGURES, Column("source", "Sample"))


def _rows(result: "BatchResult") -> pl.DataFrame:
    """Every name, and then the most intense features that have none."""
    figures = result.features.select("feature_id", *(column.key for column in _FIGURES))
    unnamed = result.features.filter(pl.col("name").is_null(), isotope=0)
    unnamed = unnamed.join(result.annotations.filter(status=REJECTED), "feature_id", "anti")
    is_intense = pl.col("intensity").rank("ordinal", descending=True) <= MAX_UNNAMED_ROWS
    unnamed = unnamed.filter(is_intense).select("feature_id", "mz", "rt", "intensity")
    names = result.annotations
    names = names.filter(pl.col("rank").rank("ordinal") <= MAX_ROWS)
    rows = pl.concat([names, unnamed], how="diagonal_relaxed")
    return rows.join(figures, "feature_id", "left", maintain_order="left")


def as_run(result: "BatchResult", annotations: pl.DataFrame) -> Annotated:
    """The annotations as one run, in which a feature has the spectrum behind its first name."""
    own = result.features.join(annotations, "feature_id", "semi", maintain_order="left")
    signs = own["polarity"].replace_strict({"positive": 1, "negative": -1}, return_dtype=pl.Int8)
    features = make_features(
        feature_id=own["feature_id"], mz=own["mz"], rt=own["rt"], polarity=signs
    )
    peaks = result.spectra.join(own.select("feature_id").with_row_index("feature"), "feature_id")
    peaks = peaks.sort("feature", "mz", "intensity")
    fragments = make_fragments(*(peaks[key].to_numpy() for key in ("feature", "mz", "intensity")))
    evidence = Evidence("", "study", with_base_peaks(features, fragments), fragments)
    return Annotated(evidence, annotations, result.evidence)


def _worth_details(rows: pl.DataFrame, sample_count: int) -> pl.DataFrame:
    """Names from fragments come first. Other features never cost them a sample's trace."""
    merit = pl.when(pl.col("level") != "precursor").then("score")
    ranked = rows.select("feature_id", "intensity", merit=merit).sort(
        "merit", "intensity", descending=True, nulls_last=True, maintain_order=True
    )
    ranked = ranked.unique("feature_id", keep="first", maintain_order=True)
    room = TRACES_IN_ALL // min(sample_count, MAX_TRACED_SAMPLES)
    count = min(MAX_DETAILED_FEATURES, max(ranked["merit"].count(), room))
    return ranked.head(count).select("feature_id")


def _spectra(result: "BatchResult", rows: pl.DataFrame, chosen: pl.DataFrame) -> pl.DataFrame:
    named = rows.with_row_index("table_row").drop_nulls("name")
    run = as_run(result, named.join(chosen, "feature_id", "semi", maintain_order="left"))
    if not run.annotations.height:
        return chosen.clear()
    readings = readings_of(run)
    outcomes = rechecked_outcomes(run, readings, result.record)
    details = feature_details(
        run, readings, peak_limit(2 * result.spectra["feature_id"].n_unique()), outcomes=outcomes
    )
    ids = run.evidence.features["feature_id"].gather(details["feature"])
    return details.with_columns(feature_id=ids).drop("feature")


def _traces(result: "BatchResult", chosen: pl.DataFrame) -> pl.DataFrame:
    """As many samples as the file has room for."""
    ids, names = chosen["feature_id"].to_list(), result.sample_names
    count = min(MAX_TRACED_SAMPLES, TRACES_IN_ALL // max(len(ids), 1))
    points = result.chromatograms(ids, samples=samples.spread_samples(result, count))
    stride = (pl.len() - 1) // POINTS_PER_TRACE + 1
    from_top = pl.int_range(pl.len()) - pl.col("intensity").arg_max().cast(pl.Int64)
    points = points.filter((from_top % stride == 0).over("feature_id", "sample"))
    height = pl.col("intensity").cast(pl.Float64)
    traces = points.group_by("feature_id", "sample", maintain_order=True).agg(
        rt=steps(pl.col("rt"), 10), share=shares(height, 100), top=height.max().round_sig_figs(3)
    )
    number = pl.col("sample").replace_strict(names, range(len(names)), return_dtype=pl.Int32)
    packed = traces.select("feature_id", samples=pl.struct(number, "rt", "share", "top"))
    return packed.group_by("feature_id").agg("samples")


def _areas(result: "BatchResult", chosen: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    # By position: polars would read a sample named like "^a.*$" as a pattern.
    def listed(table: pl.DataFrame, key: str, value: pl.Expr) -> pl.DataFrame:
        own = table.join(chosen, "feature_id", "semi")
        cells = pl.DataFrame([own.get_column(n).alias(str(i)) for i, n in enumerate(names)])
        return cells.select(own["feature_id"], pl.concat_list(value).alias(key))

    areas = listed(result.features, "areas", pl.all().cast(pl.Float64).round_sig_figs(3))
    return areas.join(listed(result.filled, "filled", pl.all()), "feature_id")


def study_facts(result: "BatchResult") -> list[tuple[str, str]]:
    facts = headline(result.lipids, result.annotations, result.features.height)
    return [(f"{len(result.sample_names):,}", "samples"), *facts]


def failures(result: "BatchResult") -> list[str]:
    return [f"sample {name} failed: {cause}" for name, cause in result.failed.items()]


def batch_page(result: "BatchResult") -> Page:
    rows, notes = _rows(result), [*result.notes, _AMOUNTS]
    listed, chosen = rows["feature_id"].n_unique(), _worth_details(rows, len(result.sample_names))
    with_areas = samples.spread_samples(result, AREAS_IN_ALL // max(chosen.height, 1))
    details = chosen
    for part in (
        _spectra(result, rows, chosen),
        _traces(result, chosen),
        _areas(result, chosen, with_areas),
    ):
        details = details.join(part, "feature_id", "left", maintain_order="left")
    rows = rows.join(chosen.with_row_index("detail"), "feature_id", "left", maintain_order="left")
    best = overview.best_names(rows)
    first = showcase(best) if best.height else rows["detail"].arg_min()
    cells = rows.select(*(column.key for column in BATCH_COLUMNS), "species", "formula", "detail")
    cells = cells.hstack(review_cells(rows, result.features, ["feature_id"]))
    table = Table(cells, BATCH_COLUMNS, first, "The study has no features.")
    if chosen.height < listed:
        table.no_detail = (
            f"To keep this file small, only {chosen.height:,} features have their plots here: "
            "those named from fragments, and then the most intense."
        )
        notes.append(table.no_detail)
    if listed < result.features.height:
        notes.append(f"The table lists {listed:,} of the features, and no isotope peaks.")
    errors = [overview.mass_error_chart(best)] if best.height else []
    if set(result.samples["mode"].drop_nulls()) == {"infusion"}:
        charts = [
            *survey_charts(best, result.features["feature_id", "mz", "intensity", "polarity"]),
            *errors,
        ]
    else:
        maps = [overview.map_chart(best)] if best.height else []
        charts = [*maps, *errors, samples.tic_chart(result), samples.deviation_chart(result)]
    looks = samples.sample_looks(result)
    study = [Path(path).name for path in result.record.get("study", ())]
    return Page(
        study[0] if len(study) == 1 else f"A study of {len(looks)} samples",
        study_facts(result),
        notes,
        [*failures(result), *result.warnings],
        table,
        details.drop("feature_id"),
        charts,
        overview.count_classes(overview.surest(best)),
        result.record["settings"] | result.record.get("batch", {}),
        {
            "samples": [
                {"sample": n, "name": label, **s._asdict()} for n, (label, s) in looks.items()
            ],
            "withAreas": [index for index, name in enumerate(looks) if name in with_areas],
            **review_data(result.record),
        },
    )


def batch_html(result: "BatchResult") -> str:
    best = overview.best_names(result.annotations)
    return summary_html(
        study_facts(result),
        [*failures(result), *result.warnings],
        "The names with the best scores. The areas are in .features and .lipids.",
        best.sort("score", descending=True, nulls_last=True, maintain_order=True),
        BATCH_COLUMNS,
        overview.count_classes(overview.surest(best)),
    )
