"""The tables of a study, or of a folder of results, after a user's decisions."""

from dataclasses import replace

from fragrules.confidence.lipids import lipid_table, with_best_names
from fragrules.curation.curator import Curator
from fragrules.export.quantified import Quantified, monoisotopic


def decided(tables: Quantified, curator: Curator) -> Quantified:
    """The lipids that remain keep their ids."""
    own = curator.apply(tables.features, tables.annotations, tables.evidence, tables.record)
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
