"""Trains a model on labelled peaks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypedDict, Unpack

import numpy as np
import polars as pl

from fragrules.base.arguments import public
from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import FragrulesError, InputError, suggest
from fragrules.base.progress import Progress, silent
from fragrules.io.srm_table import Sources, SrmTable, read_srm
from fragrules.targeted import distributions, features
from fragrules.targeted.classifier import Classifier, Design, fit
from fragrules.targeted.cross_validation import HeldOut, assign_folds, cutoffs, hold_out
from fragrules.targeted.identities import Identities, identities_of
from fragrules.targeted.model import TargetedModel, make_method
from fragrules.targeted.peaks import Peaks, distinct

DEFAULT_FOLDS = 10
FEW_SAMPLES = 5


class TrainingOptions(TypedDict, total=False):
    """docs/targeted.md describes each. None means the default."""

    method: str | None
    features: Sequence[str] | None
    standard: str | None
    label_column: str | None
    matrix_column: str | None
    folds: int | str | None
    likelihood: str | None
    drift: bool | None
    cutoff: str | None
    pseudocount: float | None
    min_posterior: float | None
    mz_tolerance: float | None


@dataclass(frozen=True)
class Training:
    table: SrmTable
    peaks: Peaks
    truth: Ints
    classifier: Classifier
    held_out: HeldOut

    def model(self) -> TargetedModel:
        design, held = self.classifier.design, self.held_out
        scores = held.scores(self.classifier)[held.is_true]
        columns = list(range(len(design.names)))
        limits = cutoffs(self.classifier, held.pairs.identity[held.is_true], scores, columns)
        return TargetedModel(
            method=design.method,
            samples=len(np.unique(self.peaks.sample[self.truth >= 0])),
            standard=design.standard,
            matrix_column=design.matrix_column,
            features=self.classifier.stored_features(),
            notes=tuple(self.table.notes.info),
            warnings=tuple(self.table.notes.warnings),
            identities=tuple(self.classifier.stored_identity(*it) for it in enumerate(limits)),
        )


def _choose_standard(
    table: SrmTable, peaks: Peaks, known: Identities, truth: Ints, name: str | None
) -> int:
    """Of the marked standards: in most samples, alone on its transition, and the steadiest."""
    eligible = known.is_standard | ~known.is_standard.any()
    if name is not None:
        eligible = (known.label == name).to_numpy()
        if not eligible.any():
            hint = suggest(name, known.label)
            raise InputError(table.name, f'no peak has the label "{name}"; {hint}')

    def spread(values: Floats) -> Floats:
        return distributions.moments(truth, values, len(known))[2]

    seen = np.bincount(distinct(peaks.sample * len(known) + truth) % len(known))
    isomers = np.bincount(known.transition)[known.transition]
    sizes = np.log(features.positive(peaks.intensity))
    unrest = spread(peaks["rt_min"]) * (spread(sizes) + 1e-9)  # a table may have no intensities
    order = np.lexsort((unrest, isomers, -seen, ~eligible))
    chosen = int(order[0])
    how = "" if name else " (chosen automatically)"
    table.notes.info.append(f"The internal standard is {known.label[chosen]}{how}.")
    if name is None and not known.is_standard.any():
        table.notes.warnings.append("no peak is marked as a standard; name one with --standard")
    if missing := len(peaks.samples) - seen[chosen]:
        table.notes.warnings.append(f"{missing} sample(s) lack the internal standard")
    return chosen


def check_matrix(table: SrmTable, column: str) -> None:
    counts = table.peaks.group_by("sample").agg(n=pl.selectors.by_name(column).n_unique())
    for sample in counts.filter(pl.col("n") > 1)["sample"].sort().head(1):
        raise InputError(table.name, f'the sample "{sample}" has several values of "{column}"')


def _matrices(table: SrmTable, column: str | None) -> list[str]:
    if column is None:
        return []
    if column not in table.peaks.columns:
        hint = suggest(column, table.peaks.columns)
        raise InputError(table.name, f'no column is named "{column}"; {hint}')
    check_matrix(table, column)
    return table.peaks[column].cast(str).drop_nulls().unique().sort().to_list()


def _remark(table: SrmTable, peaks: Peaks, classifier: Classifier) -> None:
    info, warnings = table.notes.info, table.notes.warnings
    if unlabelled := table.peaks.height - len(peaks):
        info.append(f"{unlabelled} peak(s) have no label and are not trained on.")
    if once := int(np.sum(classifier.samples == 1)):
        info.append(f"{once} label(s) were seen once and take the spread of the others.")
    if repeats := len(peaks) - int(classifier.samples.sum()):
        warnings.append(f"{repeats} peak(s) repeat a label of their sample and transition")
    if len(peaks.samples) < FEW_SAMPLES:
        warnings.append(f"only {len(peaks.samples)} sample(s): spreads and cut-offs are rough")


def run_training(tables: Sources, options: TrainingOptions, progress: Progress) -> Training:
    if unknown := sorted(set(options) - set(TrainingOptions.__annotations__)):
        hint = suggest(unknown[0], TrainingOptions.__annotations__)
        raise FragrulesError(f'the option "{unknown[0]}" is unknown; {hint}')
    changes = ("likelihood", "drift", "cutoff", "pseudocount", "min_posterior", "mz_tolerance")
    method = make_method(options.get("method") or "robust", **{k: options.get(k) for k in changes})
    folds = DEFAULT_FOLDS if (stated := options.get("folds")) is None else stated
    assign_folds(1, folds)
    asked = options.get("features") or ()
    asked = asked.split(",") if isinstance(asked, str) else asked
    progress("Reading", None)
    table = read_srm(tables, options.get("label_column"), features.own_columns(asked))
    names, matrix_column = features.choose_features(table, asked), options.get("matrix_column")
    matrices = _matrices(table, matrix_column)
    peaks = Peaks.of(table.peaks, [*features.own_columns(names), *filter(None, [matrix_column])])
    has_label = peaks.frame["label"].is_not_null().to_numpy()
    if not has_label.any():
        raise InputError(table.name, 'no peak has a label; name peaks in a "label" column')
    labelled = peaks.select(has_label)
    known, own_truth = identities_of(labelled, method.mz_tolerance)
    standard = _choose_standard(table, labelled, known, own_truth, options.get("standard"))
    known = replace(known, is_standard=known.is_standard | (np.arange(len(known)) == standard))
    progress("Fitting", None)
    design = Design(method, names, known, standard, matrix_column, matrices)
    classifier = fit(design, labelled, own_truth)
    _remark(table, labelled, classifier)
    truth = np.full(len(peaks), -1)
    truth[has_label] = own_truth
    held_out = hold_out(classifier, peaks, truth, folds, progress)
    return Training(table, peaks, truth, classifier, held_out)


@public
def train(
    tables: Sources, *, progress: Progress = silent, **options: Unpack[TrainingOptions]
) -> TargetedModel:
    """Learn each label's features, prior and cut-off from tables of labelled SRM peaks."""
    return run_training(tables, options, progress).model()
