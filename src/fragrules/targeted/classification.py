"""Names the peaks of new samples, and finds their artifacts."""

from dataclasses import asdict
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.annotation.records import recorded
from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.progress import Progress, silent
from fragrules.io.srm_table import Sources, SrmTable, read_srm
from fragrules.model.record import Record
from fragrules.targeted import features
from fragrules.targeted.artifacts import ArtifactSearch, artifact_columns, find_links, link_table
from fragrules.targeted.classifier import Classifier, from_model
from fragrules.targeted.decisions import Decision, check_rule, decide
from fragrules.targeted.model import TargetedModel, load_model
from fragrules.targeted.peaks import Peaks
from fragrules.targeted.results import ArtifactResult, Classification, record_of
from fragrules.targeted.scoring import Scored, score
from fragrules.targeted.training import check_matrix

LARGE_DRIFT = 0.05
"""Of the standard's retention time. Beyond it, the user should look at the sample."""


@recorded
def find_artifacts(
    tables: Sources,
    *,
    artifact_rules: str | Path | None = None,
    mz_tolerance: float = 0.5,
    rt_tolerance_min: float = 0.01,
    check_intensity: bool = False,
) -> ArtifactResult:
    """Mark the peaks that may be isotopes or in-source products of a coeluting peak."""
    search = ArtifactSearch(artifact_rules, mz_tolerance, rt_tolerance_min, check_intensity)
    table = read_srm(tables)
    peaks = Peaks.of(table.peaks)
    links = find_links(table, peaks, search)
    marked = table.peaks.with_columns(peaks.in_table_order(artifact_columns(peaks, links)))
    record = record_of("artifacts", tables, **asdict(search))
    notes = table.notes
    return ArtifactResult(
        marked, link_table(peaks, links), notes=notes.info, warnings=notes.warnings, record=record
    )


def decision_columns(labels: pl.Series, decision: Decision, given: Ints) -> pl.DataFrame:
    def named(identities: Ints) -> pl.Series:
        return labels.gather(pl.Series(identities).replace(-1, None))

    def rounded(posteriors: Floats) -> pl.Series:
        return pl.Series(posteriors.round(6), nan_to_null=True)

    return pl.DataFrame({
        "identity": named(np.where(given >= 0, given, decision.identity)),
        "posterior": rounded(np.where(given >= 0, 1.0, decision.posterior)),
        "runner_up": named(decision.runner_up),
        "runner_up_posterior": rounded(decision.runner_up_posterior),
    })  # fmt: skip


def _check_fit(table: SrmTable, classifier: Classifier) -> None:
    design, warnings = classifier.design, table.notes.warnings
    absent = [name for name in design.names if not features.is_present(name, table.peaks)]
    if len(absent) == len(design.names):
        raise InputError(table.name, f"the model needs {', '.join(absent)}; the table has none")
    if absent:
        warnings.append(f"the table lacks {', '.join(absent)}; the model's other features decide")
    if (column := design.matrix_column) is None:
        return
    if column not in table.peaks.columns:
        warnings.append(f'the table has no column "{column}", so the priors are of all matrices')
        return
    check_matrix(table, column)
    if new := sorted(set(table.peaks[column].cast(str).drop_nulls()) - set(design.matrices)):
        warnings.append(f"the model knows no matrix {', '.join(new)}; it uses the priors of all")


def _sample_table(peaks: Peaks, scored: Scored, added: pl.DataFrame) -> pl.DataFrame:
    drift = pl.col("drift_min").filter(pl.col("identity").is_not_null())
    standard_rt = np.where(scored.standards >= 0, peaks["rt_min"][scored.standards], np.nan)
    return (
        added.group_by(peaks.frame["sample"], maintain_order=True)
        .agg(
            peaks=pl.len(),
            assigned=pl.col("identity").count(),
            artifacts=pl.col("artifact").count(),
            median_drift_min=drift.median().round(4),
            largest_drift_min=drift.abs().max(),
        )
        .with_columns(standard_rt_min=pl.Series(standard_rt, nan_to_null=True))
    )


def _remark(table: SrmTable, classifier: Classifier, scored: Scored, samples: pl.DataFrame) -> None:
    def warn(condition: pl.Expr, text: str) -> None:
        if names := samples.filter(condition)["sample"].to_list():
            listed = ", ".join(names[:5]) + (", ..." if len(names) > 5 else "")
            table.notes.warnings.append(f"{len(names)} sample(s) {text}: {listed}")

    label = classifier.design.identities.label[classifier.design.standard]
    found = scored.standards[scored.standards >= 0]
    if unnamed := int(np.sum(scored.given[found] < 0)):
        table.notes.info.append(f"{label} was found by its transition in {unnamed} sample(s).")
    if outside := int(np.sum(scored.pairs.contest < 0)):
        table.notes.info.append(f"{outside} peak(s) are on transitions that the model lacks.")
    warn(pl.col("standard_rt_min").is_null(), f"lack the internal standard {label}")
    warn(pl.col("assigned") == 0, "have no assigned peak")
    ratio = pl.col("standard_rt_min") / classifier.standard_rt
    warn(~ratio.is_between(1 / 2, 2), f"elute {label} far from the model's time; is it in minutes?")
    limit = LARGE_DRIFT * classifier.standard_rt
    warn(pl.col("largest_drift_min") > limit, f"drift by over {limit:.2g} min; check their names")


def name_peaks(
    table: SrmTable,
    model: TargetedModel,
    search: ArtifactSearch,
    rule: str,
    min_posterior: float | None,
    exclude_artifacts: bool,
    record: Record,
) -> Classification:
    check_rule(rule)
    least = model.method.min_posterior if min_posterior is None else min_posterior
    if not 0 <= least <= 1:
        raise FragrulesError("min_posterior must be from 0 to 1")
    classifier = from_model(model)
    design = classifier.design
    _check_fit(table, classifier)
    extra = [*features.own_columns(design.names), *filter(None, [design.matrix_column])]
    peaks = Peaks.of(table.peaks, extra)
    links = find_links(table, peaks, search)
    artifacts = artifact_columns(peaks, links)
    excluded = artifacts["artifact"].is_not_null().to_numpy() & exclude_artifacts
    scored = score(classifier, peaks, excluded)
    cutoffs = np.array([identity.cutoff for identity in model.identities], float)
    scores = scored.scores(classifier)
    decision = decide(scored.pairs, scores, cutoffs[scored.pairs.identity], rule, least)
    added = decision_columns(design.identities.label, decision, scored.given).with_columns(
        artifacts, drift_min=scored.observed.drift.round(4) + 0.0
    )
    samples = _sample_table(peaks, scored, added)
    _remark(table, classifier, scored, samples)
    values = pl.DataFrame(scored.observed.values, list(design.names), orient="row")
    chosen = {"rule": rule, "min_posterior": least, "exclude_artifacts": exclude_artifacts}
    settings = (
        record.get("settings", {}) | record_of("", (), **chosen, **asdict(search))["settings"]
    )
    return Classification(
        table.peaks.with_columns(peaks.in_table_order(added)),
        link_table(peaks, links),
        samples,
        model,
        peaks.in_table_order(values.fill_nan(None)),
        notes=table.notes.info,
        warnings=table.notes.warnings,
        record=Record(record, settings=settings, model_sha256=model.digest()),
    )


@recorded
def classify(
    tables: Sources,
    *,
    model: TargetedModel | str | Path,
    rule: str = "mwbm",
    min_posterior: float | None = None,
    label_column: str | None = None,
    artifact_rules: str | Path | None = None,
    rt_tolerance_min: float = 0.01,
    check_intensity: bool = False,
    exclude_artifacts: bool = False,
    progress: Progress = silent,
) -> Classification:
    """Give each SRM peak one of the model's labels, or none."""
    model = model if isinstance(model, TargetedModel) else load_model(model)
    tolerance = model.method.mz_tolerance
    search = ArtifactSearch(artifact_rules, tolerance, rt_tolerance_min, check_intensity)
    progress("Reading", None)
    table = read_srm(tables, label_column, features.own_columns([f.name for f in model.features]))
    progress("Classifying", None)
    record = record_of("classify", tables, label_column=label_column)
    return name_peaks(table, model, search, rule, min_posterior, exclude_artifacts, record)
