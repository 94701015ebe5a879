"""Training scores from labelled spectra: the true structure, and decoys of other classes."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools
from fragrules.base.errors import InputError
from fragrules.chem.names import ParsedName, parse_name
from fragrules.insilico.candidates import Family, Isomers
from fragrules.insilico.model import POOLED
from fragrules.insilico.readings import polarity_word
from fragrules.insilico.scoring import Scorer
from fragrules.io.formats import sample_name
from fragrules.io.labels import read_label_table
from fragrules.model.evidence import Evidence

DECOY_PPM = 150.0
SCORE_SCHEMA = {
    "polarity": pl.String, "classifier": pl.String, "foreground": pl.Boolean, "score": pl.Float64,
    "group": pl.String, "source": pl.String, "feature_id": pl.String, "candidate": pl.String,
}  # fmt: skip


class Label(NamedTuple):
    name: ParsedName
    adduct: str | None

    def is_species(self, isomers: Isomers) -> bool:
        return parse_name(isomers.species).species_key == self.name.species_key

    def isomers(self, family: Family) -> Bools:
        """Which of the labelled species' isomers the label allows."""
        own = family.isomers
        if self.adduct not in (None, family.adduct.name):
            return np.zeros(len(own.codes), bool)
        if len(self.name.chains) < 2 or own.name(0) == own.species:
            return np.ones(len(own.codes), bool)
        rows = range(len(own.codes))
        return np.array([parse_name(own.name(r)).isomer_key == self.name.isomer_key for r in rows])


def labels_beside(spectra: Path) -> Path:
    path = spectra.with_name(f"{sample_name(spectra)}.labels.tsv")
    if not path.is_file():
        raise InputError(
            spectra, f"its labels are not at {path}; give --labels", code="missing-file"
        )
    return path


def read_labels(path: Path) -> dict[str, Label]:
    """By feature. A row without a name is left out."""
    rows = read_label_table(path).items()
    labels = {key: Label(parse_name(row.name), row.adduct) for key, row in rows if row.name}
    if not labels:
        raise InputError(path, "no row has both a feature_id and a name")
    return labels


def training_scores(
    evidence: Evidence, labels: dict[str, Label], scorer: Scorer, families: Iterable[Family]
) -> pl.DataFrame:
    """For each labelled spectrum, the true structure's score and each other class's best.

    As in LipidFrag, the decoys are background for the class of the spectrum, not for their own.
    """
    ids = evidence.features["feature_id"].to_list()
    truths: dict[int, tuple[float, Family]] = {}
    best: dict[int, dict[str | None, tuple[float, str]]] = {}
    for family in families:
        own = family.isomers
        for feature, scores in zip(family.features.tolist(), scorer.scores(family), strict=True):
            if (label := labels.get(ids[feature])) is None:
                continue
            if not label.is_species(own):
                decoys, decoy = best.setdefault(feature, {}), (float(scores.max()), own.species)
                decoys[own.class_name] = max(decoy, decoys.get(own.class_name, decoy))
            elif len(true := scores[label.isomers(family)]) and (
                feature not in truths or true.max() > truths[feature][0]
            ):
                truths[feature] = float(true.max()), family
    rows = []
    for feature, (score, family) in sorted(truths.items()):
        class_name, species = family.isomers.class_name, family.isomers.species
        decoys = {name: one for name, one in best.get(feature, {}).items() if name != class_name}
        polarity, origin = polarity_word(family.adduct.polarity), (evidence.source, ids[feature])
        rows += [
            (polarity, class_name or POOLED, place == 0, round(value, 6), species, *origin, name)
            for place, (value, name) in enumerate([(score, species), *decoys.values()])
        ]
    if lost := [name for row, name in enumerate(ids) if name in labels and row not in truths]:
        evidence.notes.warnings.append(
            f"{len(lost)} labelled spectra are not used, as they have too few peaks or their label "
            f"is not among their candidates: {', '.join(lost[:5])}{', ...' if lost[5:] else ''}"
        )
    return pl.DataFrame(rows, SCORE_SCHEMA, orient="row")
