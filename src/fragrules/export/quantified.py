"""One shape for the results of a study, of feature tables and of single runs."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from fragrules.confidence.lipids import (
    lipid_table,
    with_best_names,
    with_lipid_ids,
    with_plain_status,
)
from fragrules.io.formats import sample_name
from fragrules.model.evidence import Evidence
from fragrules.model.record import Record
from fragrules.model.tables import RESERVED, SAMPLE_SCHEMA, SPECTRA_SCHEMA
from fragrules.signal.runs import TABLE_RT_WINDOW

AMOUNT_TABLES = ("amounts", "injections")
FURTHER_TABLES = (*AMOUNT_TABLES, "normalised", "filled")


@dataclass(frozen=True)
class Quantified:
    """The tables are as in `BatchResult`, and ids are unique."""

    features: pl.DataFrame
    lipids: pl.DataFrame
    annotations: pl.DataFrame
    evidence: pl.DataFrame
    samples: pl.DataFrame
    """Those that have a column."""
    spectra: Callable[[], pl.DataFrame]
    """Called only when they are needed, since it may read the inputs again."""
    record: Record
    further: dict[str, pl.DataFrame] = field(default_factory=dict)
    """Those of `FURTHER_TABLES` that there are."""

    @property
    def names(self) -> list[str]:
        return self.samples["sample"].to_list()


def only_amounts(tables: Mapping[str, pl.DataFrame], record: Record) -> Quantified:
    """For the results of `quantify`, which hold no features."""
    further, nothing = {name: tables[name] for name in AMOUNT_TABLES}, pl.DataFrame()
    return Quantified(nothing, nothing, nothing, nothing, nothing, pl.DataFrame, record, further)


def spectra_of(runs: Sequence[Evidence]) -> pl.DataFrame:
    parts = (
        run.fragments.select(
            source=pl.lit(run.source),
            feature_id=run.features["feature_id"].gather(run.fragments["feature"]),
            mz="mz",
            intensity=pl.col("intensity").cast(pl.Float64).round_sig_figs(6),
        )
        for run in runs
        if run.fragments.height
    )
    return pl.concat([pl.DataFrame(schema=SPECTRA_SCHEMA), *parts])


def source_path(source: str, record: Record) -> str | None:
    ending = "/" + re.sub(r"^(\.{0,2}/)+", "", source)
    return next((p for p in record.paths("inputs") if p.replace("\\", "/").endswith(ending)), None)


def _as_samples(sources: list[str], record: Record) -> pl.DataFrame:
    names = [sample_name(Path(source)) for source in sources]
    names = names if len(set(names)) == len(names) else sources
    rows = zip(names, (source_path(source, record) for source in sources), strict=True)
    return pl.DataFrame([(*row, None, "sample") for row in rows], SAMPLE_SCHEMA, orient="row")


def unique_ids(table: pl.DataFrame, sources: int) -> pl.DataFrame:
    prefixed = pl.format("{}:{}", "source", "feature_id")
    return table.with_columns(feature_id=prefixed) if sources > 1 else table


def monoisotopic(annotations: pl.DataFrame) -> pl.DataFrame:
    """A library also names isotope peaks, which must not count as further lipids."""
    if "isotope" not in annotations.columns:
        return annotations
    return annotations.filter(isotope=0).drop("isotope")


def name_features(features: pl.DataFrame, annotations: pl.DataFrame) -> pl.DataFrame:
    """Each feature with its best name."""
    parts = [
        with_best_names(own, monoisotopic(annotations).filter(source=source))
        for (source,), own in features.partition_by("source", as_dict=True).items()
    ]
    named = pl.concat(parts) if parts else with_best_names(features, annotations)
    return named.select("source", pl.selectors.all() - pl.selectors.by_name("source"))


def with_lipids(annotations: pl.DataFrame) -> pl.DataFrame:
    """`status` and `adduct_group` for names that were not decided together."""
    if "status" not in annotations or annotations["status"].null_count():
        annotations = with_plain_status(annotations)
    parts, groups = [annotations.clear()], 0
    for own in annotations.partition_by("source"):
        numbered = with_lipid_ids(own, TABLE_RT_WINDOW / 2)
        parts.append(numbered.with_columns(pl.col("adduct_group") + groups))
        groups += numbered["adduct_group"].drop_nulls().n_unique()
    return pl.concat(parts)


def from_annotations(
    features: pl.DataFrame,
    annotations: pl.DataFrame,
    evidence: pl.DataFrame,
    samples: pl.DataFrame | None,
    spectra: Callable[[], pl.DataFrame],
    record: Record,
) -> Quantified:
    """For the tables of `annotate`. Without `samples`, each input is a sample."""
    sources = features["source"].unique(maintain_order=True).to_list()
    if "status" not in annotations:  # results of 0.1.0
        annotations = with_lipids(annotations)
        if samples is not None:
            features = name_features(features, annotations)
    if samples is None:
        samples = _as_samples(sources, record)
        samples = samples.with_columns(sample=_free_names(samples, features, annotations))
        features = name_features(features, annotations).with_columns(
            pl.when(source=source).then("intensity").alias(name)
            for source, name in zip(sources, samples["sample"], strict=True)
        )
    count = len(sources)
    features = unique_ids(features, count)
    return Quantified(
        features,
        lipid_table(features, unique_ids(annotations, count), samples),
        unique_ids(annotations, count),
        unique_ids(evidence, count),
        samples,
        lambda: unique_ids(spectra(), count),
        record,
    )


def _free_names(samples: pl.DataFrame, *tables: pl.DataFrame) -> pl.Series:
    taken = {*RESERVED, *(column for table in tables for column in table.columns)}
    return pl.Series(
        [f"{n} (sample)" if n in taken else n for n in samples["sample"]], dtype=pl.String
    )
