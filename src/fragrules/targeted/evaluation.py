"""Measures a classifier on folds of its training samples, or on other labelled samples."""

import itertools
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Unpack

import numpy as np
import polars as pl

from fragrules.annotation.records import recorded
from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.progress import Progress, silent
from fragrules.io.srm_table import Sources, SrmTable, read_srm
from fragrules.model.notes import Notes
from fragrules.model.record import Record
from fragrules.targeted import features, metrics
from fragrules.targeted.artifacts import ArtifactSearch
from fragrules.targeted.classification import decision_columns, name_peaks
from fragrules.targeted.cross_validation import cutoffs
from fragrules.targeted.decisions import RULES, decide
from fragrules.targeted.figures import write_likelihoods
from fragrules.targeted.model import TargetedModel
from fragrules.targeted.results import PeakResult, record_of
from fragrules.targeted.training import Training, TrainingOptions, run_training

MAX_SEARCHED_FEATURES = 10


@dataclass
class Evaluation(PeakResult):
    """`peaks` has each tested peak's identity under the matching, and its `outcome`."""

    metrics: pl.DataFrame
    """One row a decision rule."""
    feature_sets: pl.DataFrame | None
    """Best first, if they were searched."""
    model: TargetedModel = field(repr=False)
    """Trained on all the training samples."""
    scored: pl.DataFrame = field(repr=False)

    def write_into(self, draft: Path, report: bool) -> None:
        super().write_into(draft, report)
        if report:
            write_likelihoods(self, draft / "likelihoods.pdf")


def _fold_cutoffs(training: Training, scores: Floats, columns: list[int]) -> Floats:
    """Each pair's cut-off, from the other folds: a peak's own score would let it pass."""
    held = training.held_out
    fold, limits = held.fold[held.pairs.peak], np.empty(len(scores))
    for number in np.unique(fold):
        others = held.is_true & (fold != number)
        own = cutoffs(training.classifier, held.pairs.identity[others], scores[others], columns)
        limits[fold == number] = own[held.pairs.identity[fold == number]]
    return limits


def _cross_validated(training: Training, columns: list[int], *rules: str) -> list[pl.DataFrame]:
    """For each rule, the peaks' identities and outcomes."""
    held, design = training.held_out, training.classifier.design
    scores = held.scores(training.classifier, columns)
    limits = _fold_cutoffs(training, scores, columns)
    given, found = np.where(held.is_given, training.truth, -1), []
    for rule in rules:
        decision = decide(held.pairs, scores, limits, rule, design.method.min_posterior)
        added = decision_columns(design.identities.label, decision, given)
        both = training.peaks.frame.select("sample", "label", added["identity"])
        outcome = metrics.outcomes(both, pl.Series(held.is_known), pl.Series(held.is_given))
        found.append(added.with_columns(outcome))
    return found


def _search(training: Training, progress: Progress) -> pl.DataFrame:
    names = training.classifier.design.names
    if len(names) > MAX_SEARCHED_FEATURES:
        raise FragrulesError(f"the search takes at most {MAX_SEARCHED_FEATURES} features")
    places = range(len(names))
    subsets = [list(it) for size in places for it in itertools.combinations(places, size + 1)]
    rows: list[dict[str, object]] = []
    for columns in subsets:
        progress("Searching feature sets", len(rows) / len(subsets))
        (found,) = _cross_validated(training, columns, "mwbm")
        listed = ",".join(names[column] for column in columns)
        rows.append({"features": listed, **metrics.summary(found["outcome"])})
    # By accuracy alone, a set that assigns almost nothing would win.
    merit = pl.col("right") - pl.col("wrong")
    return metrics.metric_table(rows).sort(merit, descending=True, maintain_order=True)


def _tested(
    table: SrmTable, model: TargetedModel, rule: str, notes: Notes
) -> tuple[pl.DataFrame, pl.DataFrame]:
    search = ArtifactSearch(mz_tolerance=model.method.mz_tolerance)
    named = name_peaks(replace(table, notes=notes), model, search, rule, None, False, Record())
    label, known = named.peaks["label"], model.identities
    is_known = label.is_in([it.label for it in known]).fill_null(False)
    is_given = label.is_in([it.label for it in known if it.is_standard]).fill_null(False)
    outcome = metrics.outcomes(named.peaks, is_known, is_given)
    return named.peaks.with_columns(outcome), named.scored


@recorded
def evaluate(
    tables: Sources,
    *,
    test: Sources | None = None,
    search: bool = False,
    progress: Progress = silent,
    **options: Unpack[TrainingOptions],
) -> Evaluation:
    """Train as `train` does, and measure on the folds or on `test`. `search` uses the folds."""
    training = run_training(tables, options, progress)
    model, notes = training.model(), training.table.notes
    names = training.classifier.design.names
    if model.samples < 2 and (search or test is None):
        raise InputError(training.table.name, "cross-validation needs two labelled samples or more")
    progress("Measuring", None)
    record = record_of("evaluate", tables, search=search, **options)
    if test is None:
        by_rule = _cross_validated(training, list(range(len(names))), *RULES)
        in_order = training.peaks.in_table_order
        peaks = training.table.peaks.with_columns(in_order(by_rule[0]))
        values = pl.DataFrame(training.held_out.values, list(names), orient="row")
        values = in_order(values.fill_nan(None))
    else:
        table = read_srm(test, options.get("label_column"), features.own_columns(names))
        if not table.peaks["label"].count():
            raise InputError(table.name, "no peak has a label to compare with")
        if not table.peaks["label"].is_in([it.label for it in model.identities]).any():
            raise InputError(table.name, "none of its labels is in the training tables")
        notes.info += table.notes.info
        notes.warnings += table.notes.warnings
        peaks, values = _tested(table, model, RULES[0], notes)
        by_rule = [peaks, *(_tested(table, model, rule, Notes())[0] for rule in RULES[1:])]
        record["test"] = record_of("", test)["inputs"]
    measured = metrics.metric_table([
        {"rule": rule, **metrics.summary(found["outcome"])}
        for rule, found in zip(RULES, by_rule, strict=True)
    ])  # fmt: skip
    if not measured["peaks"][0]:
        cause = "no peak could be tested; each sample needs labelled peaks that are no standards"
        raise InputError(training.table.name, cause)
    sets = _search(training, progress) if search else None
    return Evaluation(
        peaks,
        measured,
        sets,
        model,
        values,
        notes=notes.info,
        warnings=notes.warnings,
        record=record,
    )
