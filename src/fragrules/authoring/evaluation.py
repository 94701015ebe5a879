"""Accuracy on labelled spectra, and what a change of rules gains and loses."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from fragrules.annotation.pipeline import annotate
from fragrules.base.arguments import public
from fragrules.base.errors import InputError
from fragrules.base.paths import Paths
from fragrules.chem.names import ParsedName, parse_name
from fragrules.io.labels import read_label_table

_NO_LIPID = "(no lipid)"


@dataclass
class Evaluation:
    """`spectra` has each label with its call, and `classes` the shares by class and for all.

    `changes` has the spectra whose outcome differs from the baseline's, if one was given.
    """

    spectra: pl.DataFrame
    classes: pl.DataFrame
    changes: pl.DataFrame | None


def _class_of(label: ParsedName) -> str:
    if not label.chains:
        return label.head or _NO_LIPID
    oxygens = label.total.oxygens
    return f"{label.head}{' O-' if any(label.prefixes) else ''}{f' ;O{oxygens}' if oxygens else ''}"


def _judge(labels: dict[str, str], annotations: pl.DataFrame) -> pl.DataFrame:
    """Only rank 1 counts, and where names tie, all of them must be right."""
    calls: dict[str, list[str]] = defaultdict(list)
    for key, name in annotations.filter(rank=1).select("feature_id", "name").rows():
        calls[key].append(name)
    rows = []
    for key, name in labels.items():
        label, called = parse_name(name), [parse_name(call) for call in calls[key]]
        right = bool(called) and all(call.species_key == label.species_key for call in called)
        chains = right and all(call.isomer_key == label.isomer_key for call in called)
        outcome = "species" if right else "wrong" if called else "no call"
        has_chains = len(label.chains) > 1
        rows.append(
            {
                "feature_id": key,
                "class": _class_of(label),
                "label": name,
                "call": " | ".join(calls[key]),
                "outcome": "chains" if chains and has_chains else outcome,
                "has_chains": has_chains,
            }
        )
    return pl.DataFrame(rows)


def _by_class(spectra: pl.DataFrame) -> pl.DataFrame:
    outcome = pl.col("outcome")
    answered = (outcome != "no call").sum()
    shares = {
        "species": outcome.is_in(["species", "chains"]).mean(),
        "wrong": (outcome == "wrong").sum() / answered,
        "chains": (outcome == "chains").sum() / pl.col("has_chains").sum(),
    }
    figures = [pl.len().alias("spectra"), answered.alias("answered")]
    figures += [share.fill_nan(None).round(3).alias(name) for name, share in shares.items()]
    everything = spectra.select(pl.lit("all").alias("class"), *figures)
    return pl.concat([spectra.group_by("class").agg(figures).sort("class"), everything])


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
    judged = _judge(known, result.annotations)
    changes = None
    if baseline is not None:
        settings["rules"] = baseline
        before = _judge(known, annotate(spectra, **settings).annotations)
        merit = {"wrong": 0, "no call": 1, "species": 2, "chains": 3}
        step = judged["outcome"].replace_strict(merit) - before["outcome"].replace_strict(merit)
        changes = judged.with_columns(
            change=pl.when(step > 0).then(pl.lit("gained")).otherwise(pl.lit("lost")),
            before=before["call"],
        ).filter(step != 0)
        changes = changes.select("change", "feature_id", "class", "label", "before", after="call")
    return Evaluation(judged.drop("has_chains"), _by_class(judged), changes)
