"""Fits classifiers to foreground and background scores, and cross-validates them."""

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl
from scipy import stats

from fragrules.base.arrays import Bools, Floats
from fragrules.insilico.gamma import fit_distribution
from fragrules.insilico.model import POOLED, Classifier
from fragrules.language.lipid_maps import classes_of_classifier
from fragrules.model.notes import Notes

FOLDS = 10
MIN_SCORES = 10
MIN_GROUPS = 5
"""Each side needs this many species: replicates of a few say little about a class."""


def auc(values: Floats, foreground: Bools) -> float:
    """The chance that a foreground value exceeds a background one; a tie counts half."""
    above = stats.mannwhitneyu(values[foreground], values[~foreground]).statistic
    return float(above / foreground.sum() / (~foreground).sum())


def with_folds(scores: pl.DataFrame) -> pl.DataFrame:
    """Add `fold`. A group stays whole, and each classifier's groups are dealt out evenly."""
    groups = scores.select("classifier", "group").unique("group", keep="first", maintain_order=True)
    lots = pl.Series([hashlib.sha256(group.encode()).hexdigest() for group in groups["group"]])
    groups = groups.with_columns(lot=lots).sort("classifier", "lot")
    folds = groups.select("group", fold=pl.int_range(pl.len()) % FOLDS)
    return scores.join(folds, on="group", maintain_order="left")


def _is_enough(scores: pl.DataFrame) -> bool:
    sides = scores.filter(pl.col("score") > 0).partition_by("foreground")
    return len(sides) == 2 and all(
        side.height >= MIN_SCORES
        and side["group"].n_unique() >= MIN_GROUPS
        and side["fold"].n_unique() > 1
        for side in sides
    )


def _fit(name: str, scores: pl.DataFrame) -> Classifier:
    values, foreground = scores["score"].to_numpy(), scores["foreground"].to_numpy()
    classes = () if name == POOLED else classes_of_classifier(name)
    return Classifier(
        name="/".join(classes) or POOLED,
        polarity=scores["polarity"][0],
        classes=classes,
        foreground=fit_distribution(values[foreground]),
        background=fit_distribution(values[~foreground]),
    )


def _training_sets(scores: pl.DataFrame, notes: Notes) -> Iterator[tuple[str, pl.DataFrame]]:
    for (polarity,), own in scores.sort("polarity", maintain_order=True).group_by(
        "polarity", maintain_order=True
    ):
        sets = {
            str(key): part for (key,), part in own.partition_by("classifier", as_dict=True).items()
        }
        sets = {name: sets[name] for name in sorted(sets) if name != POOLED} | {POOLED: own}
        if few := [name for name, part in sets.items() if not _is_enough(part)]:
            notes.info.append(f"too few {polarity} scores for a classifier: {', '.join(few)}")
        yield from ((name, part) for name, part in sets.items() if name not in few)


def fit_classifiers(scores: pl.DataFrame) -> tuple[Classifier, ...]:
    """One for each class with enough scores, and a pooled one for each polarity."""
    return tuple(_fit(name, own) for name, own in _training_sets(scores, Notes()))


def cross_validate(scores: pl.DataFrame, notes: Notes) -> list[tuple[Classifier, pl.DataFrame]]:
    """Each classifier, with its scores and the `fcp` that each got while its fold was held out."""
    fitted = []
    for name, own in _training_sets(scores, notes):
        values, folds = own["score"].to_numpy(), own["fold"].to_numpy()
        fcp = np.zeros(own.height)
        for fold in np.unique(folds):
            fcp[folds == fold] = _fit(name, own.filter(folds != fold)).fcp(values[folds == fold])
        area = round(auc(fcp, own["foreground"].to_numpy()), 4)
        classifier = _fit(name, own).model_copy(update={"auc": area})
        fitted.append((classifier, own.with_columns(fcp=pl.Series(fcp))))
    return fitted


def metrics_table(
    fitted: Sequence[tuple[Classifier, pl.DataFrame]], min_fcp: float
) -> pl.DataFrame:
    true, fcp = pl.col("foreground"), pl.col("fcp")
    return pl.concat(
        scores.select(
            polarity=pl.lit(classifier.polarity),
            classifier=pl.lit(classifier.name),
            foreground=true.sum(),
            background=(~true).sum(),
            components=pl.lit(len(classifier.foreground.components)),
            auc=pl.lit(classifier.auc),
            foreground_fcp=fcp.filter(true).mean(),
            background_fcp=fcp.filter(~true).mean(),
            foreground_passing=(fcp.filter(true) >= min_fcp).mean(),
            background_passing=(fcp.filter(~true) >= min_fcp).mean(),
        ).with_columns(pl.col(pl.Float64).round(3))
        for classifier, scores in fitted
    )
