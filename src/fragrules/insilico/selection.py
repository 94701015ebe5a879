"""Chooses the readings that are reported, and records the choice for run.json."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from fragrules.base.errors import FragrulesError
from fragrules.insilico import readings as steps
from fragrules.insilico.model import Classifier, ScoreModel, load_model
from fragrules.model.notes import Notes
from fragrules.model.record import hashed

MIN_FCP = 0.6
TOP = 10


def check_min_fcp(min_fcp: float) -> None:
    if not 0 <= min_fcp <= 1:
        raise FragrulesError(f"min_fcp must lie between 0 and 1, not {min_fcp}", "bad-setting")


def as_model(model: ScoreModel | str | Path | None) -> ScoreModel:
    return model if isinstance(model, ScoreModel) else load_model(model)


def file_records(files: Mapping[str, object]) -> dict[str, Any]:
    """Where those that are files were, and what they held."""
    return {
        key: hashed([path])[0]
        for key, path in files.items()
        if isinstance(path, str | Path) and Path(path).is_file()
    }


@dataclass(frozen=True)
class Selection:
    classifiers: tuple[Classifier, ...]
    min_fcp: float
    top: int

    def __post_init__(self) -> None:
        check_min_fcp(self.min_fcp)
        if self.top < 1:
            raise FragrulesError(f"top must be at least 1, not {self.top}", "bad-setting")

    def apply(
        self, scores: pl.DataFrame, alike_within: float, notes: Notes
    ) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The best candidates, and the readings that pass."""
        candidates = steps.one_row_a_name(scores)
        readings = steps.one_row_a_species(candidates, alike_within)
        readings = steps.with_fcp(readings, self.classifiers)
        self._describe(readings.filter(pl.col("feature").is_first_distinct()), notes)
        listed = candidates.filter(pl.int_range(pl.len()).over("feature") < self.top)
        passed = steps.passing(readings, self.min_fcp, self.top)
        return steps.with_fcp(listed, self.classifiers), passed

    def _describe(self, best: pl.DataFrame, notes: Notes) -> None:
        fails = (pl.col("fcp") < self.min_fcp).fill_null(False)
        called = ~fails & (pl.col("rank") == 1)
        outcomes = {
            f"get no call: their best fcp is below {self.min_fcp:g}": fails,
            "get no call: no one species is in first place": ~fails & ~called,
            "have an ambiguous call: another species fits alike": called & pl.col("ambiguous"),
        }
        for text, chosen in outcomes.items():
            if count := best.filter(chosen).height:
                notes.info.append(f"{count} features {text}")
        if 2 * best.filter(called & pl.col("ambiguous")).height > best.filter(called).height > 1:
            notes.warnings.append(
                "most calls are ambiguous, and many of those may be wrong; narrow the search with "
                "--mobile-phase, --classes or a tighter precursor tolerance"
            )
        if self.classifiers and (unjudged := best["fcp"].null_count()):
            notes.warnings.append(
                f"the model has no classifier for the best candidate of {unjudged} features; "
                "they are reported without fcp"
            )

    def record(self, files: Mapping[str, object]) -> dict[str, Any]:
        return {"insilico": {"min_fcp": self.min_fcp, "top": self.top} | file_records(files)}
