"""What the targeted commands return. docs/targeted.md describes the columns."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from fragrules.export.results import Results
from fragrules.io.srm_table import Sources, as_sources
from fragrules.model.record import Record, hashed
from fragrules.targeted.model import TargetedModel

if TYPE_CHECKING:
    from fragrules.report.page import Page


def record_of(command: str, inputs: Sources, **settings: Any) -> Record:
    return Record.of(
        command=command,
        inputs=hashed(it for it in as_sources(inputs) if not isinstance(it, pl.DataFrame)),
        settings={k: os.path.abspath(v) if isinstance(v, Path) else v for k, v in settings.items()},
    )


@dataclass
class PeakResult(Results):
    """Picked peaks, and the base of the other results."""

    MAIN_FILE, RECORD_FILE = "peaks.tsv", "targeted.json"

    peaks: pl.DataFrame

    def page(self) -> "Page":
        from fragrules.targeted.page import targeted_page

        return targeted_page(self)

    def _repr_html_(self) -> str | None:
        from fragrules.targeted.page import targeted_html

        return targeted_html(self) if self._reports is None else None  # it needs the model


@dataclass
class ArtifactResult(PeakResult):
    artifacts: pl.DataFrame
    """Every reading of a peak as an artifact, with its parent."""


@dataclass
class Classification(ArtifactResult):
    samples: pl.DataFrame
    model: TargetedModel = field(repr=False)
    scored: pl.DataFrame = field(repr=False)
    """The values that were scored: one column a feature of the model, one row a row of `peaks`."""


@dataclass
class Discovery(Classification):
    leads: pl.DataFrame
    """Unassigned peaks that are no artifacts, joined across samples."""
