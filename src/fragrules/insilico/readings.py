"""From scores to ranked candidates, and from those to one reading for each species."""

from collections.abc import Iterable, Sequence

import numpy as np
import polars as pl

from fragrules.base.arrays import Records
from fragrules.engine.rank import SCORE_DIGITS
from fragrules.insilico.candidates import Family
from fragrules.insilico.model import Classifier, classifier_for
from fragrules.insilico.scoring import Scorer

READING = ("feature", "species", "adduct")
_NUMBERS = {
    "family": pl.Int64, "feature": pl.Int64, "isomer": pl.Int64, "key": pl.Int64,
    "fragmenter_score": pl.Float64, "score": pl.Float64,
}  # fmt: skip
_OF_FAMILY = {
    "class": pl.String, "species": pl.String, "formula": pl.String, "adduct": pl.String,
    "polarity": pl.String, "expected_mz": pl.Float64,
}  # fmt: skip


def polarity_word(sign: int) -> str:
    return "positive" if sign > 0 else "negative"


def _contenders(scorer: Scorer, family: Family, top: int) -> tuple[Records, ...]:
    """The isomers that can be among a feature's first `top`, or that score like its best."""
    raw = scorer.scores(family)
    ranked = np.round(raw * scorer.discounts(family), SCORE_DIGITS)
    keys, kept = family.isomers.keys, ranked > 0
    if len(keys) > top:
        places = min(top * np.unique(keys, return_counts=True)[1].max(), len(keys))
        best = raw[np.arange(len(raw)), ranked.argmax(axis=1), None]
        alike = raw >= best * (1 - scorer.parameters.alike_within)
        kept &= alike | (ranked >= np.partition(ranked, -places, axis=1)[:, -places, None])
    row, isomer = np.nonzero(kept)
    return family.features[row], isomer, keys[isomer], raw[kept], ranked[kept]


def score_families(
    scorer: Scorer, families: Iterable[Family], top: int
) -> tuple[list[Family], pl.DataFrame]:
    """The families, and one row for each feature and isomer that explains a peak."""
    listed, described = list(families), []
    blocks = [(np.zeros(0, np.int64),) * len(_NUMBERS)]
    for index, family in enumerate(listed):
        columns = _contenders(scorer, family, top)
        blocks.append((np.full(len(columns[0]), index), *columns))
        own, adduct = family.isomers, family.adduct
        described.append((
            own.class_name, own.species, str(own.formula), str(adduct),
            polarity_word(adduct.polarity), adduct.mz(own.formula.mass),
        ))  # fmt: skip
    table = pl.DataFrame([np.concatenate(parts) for parts in zip(*blocks, strict=True)], _NUMBERS)
    table = table.hstack(pl.DataFrame(described, _OF_FAMILY, orient="row")[table["family"]])
    names = [family.isomers.identifiers for family in listed]
    starts = np.cumsum([0, *map(len, names)])[table["family"].to_numpy()]
    identifiers = pl.Series([name for own in names for name in own], dtype=pl.String)
    structures = identifiers.gather(starts + table["isomer"]) if len(identifiers) else None
    return listed, table.with_columns(structures=pl.lit(structures, pl.String))


def with_fcp(table: pl.DataFrame, classifiers: Sequence[Classifier]) -> pl.DataFrame:
    """Add `fcp` and the `classifier` that gave it; both are empty where there is none."""
    scores = table["fragmenter_score"].to_numpy()
    fcp, used = np.full(table.height, np.nan), np.zeros(table.height, np.int64)
    groups = table.with_row_index().group_by("class", "polarity").agg("index")
    for class_name, polarity, rows in groups.rows():
        if classifier := classifier_for(classifiers, class_name, polarity):
            fcp[rows], used[rows] = classifier.fcp(scores[rows]), classifiers.index(classifier) + 1
    names = pl.Series([None, *(classifier.name for classifier in classifiers)], dtype=pl.String)
    return table.with_columns(
        fcp=pl.Series(fcp, nan_to_null=True).round(4), classifier=names.gather(used)
    )


def with_pessimistic_ranks(table: pl.DataFrame) -> pl.DataFrame:
    """Equal scores all take the last of their places."""
    return table.with_columns(
        rank=pl.col("score").rank("max", descending=True).over("feature").cast(pl.Int32),
        tied=pl.len().over("feature", "score") > 1,
    ).sort("feature", "rank", maintain_order=True)


def _joined(structures: pl.Expr, *groups: str) -> pl.Expr:
    return pl.when(pl.col("structures").is_not_null()).then(structures.str.join("|").over(groups))


def one_row_a_name(table: pl.DataFrame) -> pl.DataFrame:
    """The best structure of each name, with the identifiers of those that score the same."""
    name = (*READING, "key")
    best = table.filter(pl.col("score") == pl.col("score").max().over(name))
    merged = best.with_columns(structures=_joined(pl.col("structures"), *name))
    return with_pessimistic_ranks(merged.unique(name, keep="first", maintain_order=True))


def one_row_a_species(candidates: pl.DataFrame, alike_within: float) -> pl.DataFrame:
    """The best isomer of each species and adduct; `isomers` counts those that score like it.

    Rarity orders candidates but is no evidence, so likeness is judged by the fragmenter score,
    and a reading that leads only because a clearly better fit is rare does not get rank 1.
    """
    raw = pl.col("fragmenter_score")
    alike = candidates.filter(raw >= raw.first().over(READING) * (1 - alike_within))
    readings = alike.with_columns(
        isomers=pl.len().over(READING).cast(pl.Int32),
        structures=_joined(pl.col("structures"), *READING),
    ).unique(READING, keep="first", maintain_order=True)
    rivals = (raw >= raw.first() * (1 - alike_within)).sum().over("feature") - 1
    overruled = raw < raw.max().over("feature") * (1 - alike_within)
    return with_pessimistic_ranks(readings).with_columns(
        ambiguous=(pl.col("rank") == 1) & (rivals > 0),
        rank=pl.when(overruled).then(pl.col("rank").clip(2)).otherwise("rank"),
    )


def passing(readings: pl.DataFrame, min_fcp: float, top: int) -> pl.DataFrame:
    """A spectrum whose best reading fails is not identified: no runner-up takes its place."""
    passes = (pl.col("fcp") >= min_fcp).fill_null(True)
    early = pl.int_range(pl.len()).over("feature") < top
    return readings.filter(early & passes & passes.first().over("feature"))
