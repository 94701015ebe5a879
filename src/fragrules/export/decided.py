"""The tables of a study, or of a folder of results, after a user's decisions."""

from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.confidence.lipids import as_matrix, lipid_table, with_best_names
from fragrules.curation.curator import Curator
from fragrules.export.quantified import Quantified, monoisotopic


def _with_sources(tables: Quantified) -> pl.DataFrame:
    """A study's feature has no file of its own, so a new name comes from where it is largest."""
    if "source" in tables.features.columns:
        return tables.features
    largest = np.nan_to_num(as_matrix(tables.features, tables.names)).argmax(axis=1)
    return tables.features.with_columns(source=tables.samples["sample"].gather(largest))


def decided(tables: Quantified, curator: Curator) -> Quantified:
    """The lipids that remain keep their ids."""
    own = curator.apply(_with_sources(tables), tables.annotations, tables.evidence, tables.record)
    annotations = monoisotopic(own.annotations)
    features = with_best_names(tables.features, annotations)[tables.features.columns]
    return replace(
        tables,
        features=features,
        lipids=lipid_table(features, annotations, tables.samples),
        annotations=own.annotations,
        evidence=own.evidence,
        further={name: table for name, table in tables.further.items() if name != "normalised"},
    )
