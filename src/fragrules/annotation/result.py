"""What an analysis returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import polars as pl

from fragrules.export.quantified import Quantified, from_annotations, spectra_of, with_lipids
from fragrules.export.results import Results
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence
from fragrules.model.record import Record

if TYPE_CHECKING:
    from fragrules.report.page import Page


def feature_table(evidence: Evidence) -> pl.DataFrame:
    offsets = evidence.fragment_offsets()
    return (
        evidence.features.drop("base_peak")
        .select(
            pl.lit(evidence.source).alias("source"),
            pl.all(),
            n_fragments=pl.Series(offsets[1:] - offsets[:-1]),
        )
        .with_columns(
            polarity=pl.col("polarity").replace_strict({1: "positive", -1: "negative", 0: None})
        )
    )


@dataclass
class Result(Results):
    """The tables of an analysis, as polars DataFrames. docs/results.md describes the columns."""

    annotations: pl.DataFrame
    evidence: pl.DataFrame
    features: pl.DataFrame
    lipids: pl.DataFrame
    runs: Sequence[Annotated] = field(repr=False)

    def quantified(self) -> Quantified:
        return from_annotations(
            self.features, self.annotations, self.evidence, self.tables().get("samples"),
            lambda: spectra_of([run.evidence for run in self.runs]), self.record,
        )  # fmt: skip

    def page(self) -> "Page":
        from fragrules.report.run import run_page

        return run_page(self)

    def _repr_html_(self) -> str:
        from fragrules.report.notebook import result_html

        return result_html(self)


def collect(runs: Sequence[Annotated], record: Record) -> Result:
    """One result from the runs of all inputs."""
    notes = [(run.evidence.source, run.evidence.notes) for run in runs]
    annotations, groups = [], 0
    for run in runs:
        own = run.annotations
        if run.evidence.rt_window is None or own["status"].null_count():
            own = with_lipids(own)
        annotations.append(own.with_columns(pl.col("adduct_group") + groups))
        groups += own["adduct_group"].drop_nulls().n_unique()
    named, matched = pl.concat(annotations), pl.concat(run.matched for run in runs)
    features = pl.concat(feature_table(run.evidence) for run in runs)
    return Result(
        named,
        matched,
        features,
        from_annotations(features, named, matched, None, pl.DataFrame, record).lipids,
        runs,
        notes=[f"{source}: {text}" for source, said in notes for text in said.info],
        warnings=[f"{source}: {text}" for source, said in notes for text in said.warnings],
        record=record,
    )
