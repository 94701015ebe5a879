"""The result of annotating a feature table, which keeps the table's samples."""

from dataclasses import dataclass, replace

import polars as pl

from fragrules.annotation.result import Result
from fragrules.base.errors import InputError
from fragrules.confidence.lipids import lipid_table, quality
from fragrules.export.quantified import name_features, unique_ids
from fragrules.io.feature_table import LAST_OWN_COLUMN
from fragrules.model.evidence import Evidence
from fragrules.model.tables import DESIGN_SCHEMA, RESERVED, SAMPLE_SCHEMA
from fragrules.signal.feature_tables import TableEvidence

_SCHEMA: dict[str, type[pl.DataType]] = {**SAMPLE_SCHEMA, **DESIGN_SCHEMA}
_STATED_ADDUCT = "stated_adduct"


@dataclass
class TableResult(Result):
    """`features` also has each feature's best name, and one column a sample."""

    samples: pl.DataFrame


def _areas_and_samples(evidence: Evidence) -> tuple[pl.DataFrame, pl.DataFrame]:
    if not isinstance(evidence, TableEvidence):
        areas = evidence.features.select(pl.col("intensity").alias(evidence.source))
        return areas, pl.DataFrame([{"sample": evidence.source, "kind": "sample"}], _SCHEMA)
    table = evidence.table
    for name in sorted(
        set(table.areas.columns) & {*RESERVED, _STATED_ADDUCT, *evidence.features.columns}
    ):
        raise InputError(table.path, f'"{name}" is a column of the results; rename or remove it')
    rows = [own._asdict() | {"sample": own.name, "path": None} for own in table.samples]
    return table.areas, pl.DataFrame(rows, _SCHEMA)


def _stated_adducts(result: Result) -> list[pl.Series]:
    """What the exporting program took each ion for, to compare with; no column if none says."""
    adducts = pl.concat(
        evidence.table.stated[_STATED_ADDUCT]
        if isinstance(evidence, TableEvidence)
        else pl.Series(_STATED_ADDUCT, [None] * evidence.features.height, pl.String)
        for evidence in (run.evidence for run in result.runs)
    )
    return [adducts] if adducts.count() else []


def with_samples(result: Result) -> TableResult:
    tables, lists = zip(*(_areas_and_samples(run.evidence) for run in result.runs), strict=True)
    areas = pl.concat(tables, how="diagonal")
    samples = pl.concat(lists, how="diagonal").unique("sample", keep="first", maintain_order=True)
    features = (
        name_features(result.features, result.annotations)
        .hstack(_stated_adducts(result))
        .hstack(quality(areas, samples))
        .with_columns(pl.lit(None, pl.Int32).alias(LAST_OWN_COLUMN))
        .hstack(areas)
    )
    count = features["source"].n_unique()
    lipids = lipid_table(
        unique_ids(features, count), unique_ids(result.annotations, count), samples
    )
    result.record["feature_table"] = True
    return TableResult(**vars(replace(result, features=features, lipids=lipids)), samples=samples)


def redesigned(result: TableResult, design: pl.DataFrame) -> TableResult:
    """With the groups and kinds of `design`, and the figures that rest on them."""
    stated = design[[name for name in _SCHEMA if name != "path" and name in design.columns]]
    samples = result.samples.update(stated, on="sample", include_nulls=True)
    features, lipids = (
        table.with_columns(quality(table, samples)) for table in (result.features, result.lipids)
    )
    return replace(result, samples=samples, features=features, lipids=lipids)
