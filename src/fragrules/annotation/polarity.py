"""Finds the polarity of spectra whose file does not state one, by trying both."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.annotation.annotator import Annotator
from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import InputError
from fragrules.chem.levels import PRECURSOR
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import POLARITIES, Evidence
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings

Search = Callable[[Evidence], Annotated]

_LEAST_SHARE = 0.2
"""A polarity with less of the explained signal than this is taken for chance."""
_NEXT_TO_NOTHING = 0.005
"""The mean share of a spectrum that is explained."""


def _shares(run: Annotated) -> Floats:
    """The share of each feature's spectrum that its best reading explains."""
    readings = run.annotations.filter(pl.col("level") != PRECURSOR)
    best = readings.group_by("feature_id").agg(pl.col("explained").max())
    found = run.evidence.features[["feature_id"]].join(
        best, "feature_id", "left", maintain_order="left"
    )
    return found["explained"].fill_null(0).to_numpy()


def _tried(evidence: Evidence, signs: Ints, search: Search) -> Floats:
    features = evidence.features.with_columns(polarity=pl.Series(signs, dtype=pl.Int8))
    return _shares(search(replace(evidence, features=features, notes=Notes())))


def with_polarity(evidence: Evidence, annotator: Annotator) -> Evidence:
    return settle_polarity(evidence, annotator.settings, annotator.annotate)


def settle_polarity(evidence: Evidence, settings: Settings, search: Search) -> Evidence:
    """Fragments decide, and a mass alone never does. Most files have one polarity throughout."""
    signs = evidence.features["polarity"].to_numpy()
    is_open = signs == 0
    if settings.polarity or not is_open.any():
        return evidence
    lead = _tried(evidence, is_open * 1, search) - _tried(evidence, is_open * -1, search)
    support = {sign: float(np.maximum(sign * lead, 0).sum()) for sign in POLARITIES}
    shown = [sign for sign in support if support[sign] > _LEAST_SHARE * sum(support.values())]
    if not shown and is_open.all():
        cause = (
            "it does not state one polarity, and fragments name no lipid in either; "
            "give --polarity positive or negative"
        )
        raise InputError(evidence.source, cause, code="no-polarity")
    present = {*shown, *signs[~is_open].tolist()}
    chosen = np.full(len(signs), present.pop()) if len(present) == 1 else np.sign(lead)
    settled = np.where(is_open, chosen, signs).astype(np.int8)
    counts = [
        f"{count} {outcome}"
        for sign, outcome in ((1, "are read as positive"), (-1, "are read as negative"),
                              (0, "show neither and are not named"))
        if (count := np.sum(settled[is_open] == sign))
    ]  # fmt: skip
    evidence.notes.warnings.append(
        f"the polarity of {is_open.sum()} features is not stated or is contradicted, so both were "
        f"tried: {', '.join(counts)}; give --polarity to decide"
    )
    return replace(evidence, features=evidence.features.with_columns(polarity=settled))


def check_polarity(run: Annotated, annotator: Annotator) -> None:
    """Some programs write `1+` for every ion. If next to nothing is named, tries negative."""
    evidence = run.evidence
    signs, count = (
        evidence.features["polarity"].to_numpy(),
        evidence.fragments["feature"].n_unique(),
    )
    is_list = evidence.mode in ("spectra", "feature-table") and not annotator.settings.polarity
    if (
        not (is_list and np.all(signs > 0))
        or (own := _shares(run).sum()) >= _NEXT_TO_NOTHING * count
    ):
        return
    other = _tried(evidence, -signs, annotator.annotate).sum()
    if other >= _NEXT_TO_NOTHING * count and own < _LEAST_SHARE * (own + other):
        evidence.notes.warnings.append(
            "the spectra are marked as positive, but their fragments fit negative ions far better; "
            "if they are negative, give --polarity negative"
        )
