"""The spectra and scans behind stored annotations, which plots and exports need."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.errors import InputError
from fragrules.export.folders import input_evidence, pseudo_spectra
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import (
    FEATURE_COLUMNS,
    POLARITIES,
    Evidence,
    make_features,
    make_fragments,
    with_base_peaks,
)
from fragrules.model.record import Record

_SAME_MZ = 1e-4


def _signs(features: pl.DataFrame) -> pl.Series:
    signs = {word: sign for sign, word in POLARITIES.items()}
    return features["polarity"].replace_strict(signs, default=0, return_dtype=pl.Int8)


def _of_library(folder: Path, features: pl.DataFrame) -> list[Evidence]:
    spectra, runs = pseudo_spectra(folder, features), []
    for (source,), own in features.partition_by("source", as_dict=True).items():
        columns = {name: own[name] for name in FEATURE_COLUMNS if name in own.columns}
        table = make_features(**columns | {"polarity": _signs(own)})
        rows = own.select("source", "feature_id").with_row_index("feature")
        peaks = spectra.join(rows, ["source", "feature_id"])
        fragments = make_fragments(*(peaks[n].to_numpy() for n in ("feature", "mz", "intensity")))
        runs.append(Evidence(str(source), "spectra", with_base_peaks(table, fragments), fragments))
    return runs


def _of_inputs(folder: Path, record: Record, features: pl.DataFrame) -> list[Evidence]:
    """Another release may find other features in a run, and give them the same ids."""
    runs = []
    for run in input_evidence(folder, record, features):
        stored = run.features.select("feature_id").join(
            features.filter(source=run.source), "feature_id", "left", maintain_order="left"
        )
        if not np.allclose(stored["mz"], run.features["mz"], rtol=0, atol=_SAME_MZ):
            cause = f"{run.source} now gives other features; repeat the analysis to get its spectra"
            raise InputError(folder, cause, code="not-stored")
        runs.append(replace(run, features=run.features.with_columns(polarity=_signs(stored))))
    return runs


def stored_runs(folder: Path, record: Record, tables: dict[str, pl.DataFrame]) -> list[Annotated]:
    features = tables["features"]
    is_library = "library" in record
    runs = _of_library(folder, features) if is_library else _of_inputs(folder, record, features)

    def rows_of(run: Evidence, name: str) -> pl.DataFrame:
        is_own = pl.col("feature_id").is_in(run.features["feature_id"].implode())
        return tables[name].filter(is_own, source=run.source)

    return [Annotated(run, rows_of(run, "annotations"), rows_of(run, "evidence")) for run in runs]
