"""Accuracy on labelled spectra, and what a change of rules gains and loses."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import polars as pl

from fragrules.annotation.annotator import RuleAnnotated
from fragrules.annotation.pipeline import annotate
from fragrules.annotation.result import Result
from fragrules.base.arguments import public
from fragrules.base.errors import InputError
from fragrules.base.paths import Paths
from fragrules.chem.names import ParsedName, parse_name
from fragrules.io.labels import read_label_table

_NO_LIPID = "(no lipid)"
_RIGHT = ("species", "chains")


@dataclass
class Evaluation:
    """`spectra` has each label with its call, and `classes` the shares by class and for all.

    `changes` has the spectra whose outcome differs from the baseline's, if one was given.
    `warnings` are those of annotating the spectra.
    """

    spectra: pl.DataFrame
    classes: pl.DataFrame
    changes: pl.DataFrame | None
    warnings: list[str]


def _class_of(label: ParsedName) -> str:
    if not label.chains:
        return label.head or _NO_LIPID
    oxygens = label.total.oxygens
    return f"{label.head}{' O-' if any(label.prefixes) else ''}{f' ;O{oxygens}' if oxygens else ''}"


def _outcome(label: ParsedName, called: list[ParsedName]) -> str:
    """Where names tie, all of them must be right."""
    if not called:
        return "no call"
    if any(call.species_key != label.species_key for call in called):
        return "wrong"
    has_chains = len(label.chains) > 1
    is_isomer = all(call.isomer_key == label.isomer_key for call in called)
    return "chains" if has_chains and is_isomer else "species"


def judge(labels: Mapping[str, str], annotations: pl.DataFrame) -> pl.DataFrame:
    """Each labelled spectrum with its names of rank 1, and how they compare with the label."""
    calls: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for row in annotations.filter(rank=1).iter_rows(named=True):
        calls[row["feature_id"]].append(row)
    rows = []
    for key, name in labels.items():
        label, own = parse_name(name), calls[key]
        called = [parse_name(call["name"]) for call in own]
        confident = [parse_name(call["name"]) for call in own if call["status"] == "confident"]
        rows.append(
            {
                "feature_id": key,
                "class": _class_of(label),
                "label": name,
                "call": " | ".join(call["name"] for call in own),
                "outcome": _outcome(label, called),
                "by_mass": any(call["level"] == "precursor" for call in own),
                "confident": bool(confident),
                "_confident_outcome": _outcome(label, confident),
                "_has_chains": len(label.chains) > 1,
                "_given_chains": any(len(call.chains) > 1 for call in called),
            }
        )
    return pl.DataFrame(rows)


def by_class(judged: pl.DataFrame) -> pl.DataFrame:
    """The figures of each class, and last those of all spectra. A share of nothing is null."""
    outcome, confident_outcome = pl.col("outcome"), pl.col("_confident_outcome")
    is_right, answered = outcome.is_in(_RIGHT), (outcome != "no call").sum()
    right_chains = (outcome == "chains").sum()
    given_chains = (pl.col("_has_chains") & pl.col("_given_chains")).sum()
    shares = {
        "species": is_right.mean(),
        "wrong": (outcome == "wrong").sum() / answered,
        "chains": right_chains / pl.col("_has_chains").sum(),
        "chains_wrong": (given_chains - right_chains) / given_chains,
        "by_mass": (is_right & pl.col("by_mass")).mean(),
        "confident": confident_outcome.is_in(_RIGHT).mean(),
        "confident_wrong": (confident_outcome == "wrong").sum() / pl.col("confident").sum(),
    }
    figures = [pl.len().alias("spectra"), answered.alias("answered")]
    figures += [share.fill_nan(None).round(3).alias(name) for name, share in shares.items()]
    everything = judged.select(pl.lit("all").alias("class"), *figures)
    return pl.concat([judged.group_by("class").agg(figures).sort("class"), everything])


def _why_none_was_searched(result: Result, known: Collection[str]) -> str:
    """Empty if one was. A search that names nothing is a finding, but no search is a mistake."""
    times = result.record["settings"]["rt_range"] or (-math.inf, math.inf)
    wanted = (
        pl.col("feature_id").is_in(list(known)),
        pl.col("rt").is_between(*times).fill_null(True),
    )
    runs = [run for run in result.runs if run.evidence.features.filter(*wanted).height]
    if not runs:
        return "none lies within rt_range"
    if not any(cast(RuleAnnotated, run).search.program.entries for run in runs):
        return "the chosen rules, classes and adducts have no ions of their polarity"
    return ""


@public
def evaluate(
    spectra: str | Path, labels: str | Path, *, baseline: Paths | None = None, **settings: Any
) -> Evaluation:
    """Annotate spectra and compare with labels. `baseline` names other rules to compare with."""
    known = {key: label.name for key, label in read_label_table(Path(labels)).items()}
    result = annotate(spectra, **settings)
    if absent := sorted(set(known) - set(result.features["feature_id"])):
        cause = f'{len(absent)} labels name no spectrum of {spectra}, such as "{absent[0]}"'
        raise InputError(labels, cause)
    if cause := _why_none_was_searched(result, known):
        raise InputError(spectra, f"no labelled spectrum was evaluated: {cause}")
    judged = judge(known, result.annotations)
    changes = None
    if baseline is not None:
        settings["rules"] = baseline
        before = judge(known, annotate(spectra, **settings).annotations)
        merit = {"wrong": 0, "no call": 1, "species": 2, "chains": 3}
        step = judged["outcome"].replace_strict(merit) - before["outcome"].replace_strict(merit)
        changes = judged.with_columns(
            change=pl.when(step > 0).then(pl.lit("gained")).otherwise(pl.lit("lost")),
            before=before["call"],
        ).filter(step != 0)
        changes = changes.select("change", "feature_id", "class", "label", "before", after="call")
    shown = judged.select(pl.exclude("^_.*$"))
    return Evaluation(shown, by_class(judged), changes, result.warnings)
