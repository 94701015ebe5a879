"""Finds the polarity of spectra whose file does not state one, by trying both."""

from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.annotation.annotator import Annotator
from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.model.evidence import POLARITIES, Evidence

_LEAST_SHARE = 0.2
"""A polarity with less of the explained signal than this is taken for chance."""


def _explained(evidence: Evidence, sign: int, annotator: Annotator) -> Floats:
    """The share of each open feature's spectrum that its best reading explains."""
    features = evidence.features
    tried = features.with_columns(polarity=((pl.col("polarity") == 0) * sign).cast(pl.Int8))
    readings = annotator.annotate(replace(evidence, features=tried)).annotations
    best = (
        readings.filter(pl.col("level") != "precursor")
        .group_by("feature_id")
        .agg(pl.col("explained").max())
    )
    found = features.select("feature_id").join(best, "feature_id", "left", maintain_order="left")
    return found["explained"].fill_null(0).to_numpy()


def with_polarity(evidence: Evidence, annotator: Annotator) -> Evidence:
    """Fragments decide, and a mass alone never does. Most files have one polarity throughout."""
    signs = evidence.features["polarity"].to_numpy()
    is_open = signs == 0
    if annotator.settings.polarity or not is_open.any():
        return evidence
    lead = _explained(evidence, 1, annotator) - _explained(evidence, -1, annotator)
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
