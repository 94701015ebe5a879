"""The tables of a ranking, as users see them."""

from dataclasses import dataclass

import polars as pl

from fragrules.annotation.result import Result, collect
from fragrules.chem.levels import MOLECULAR_SPECIES, reaches
from fragrules.engine.rank import SCORE_DIGITS
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes
from fragrules.model.record import Record
from fragrules.model.tables import ANNOTATION_SCHEMA, EVIDENCE_SCHEMA, conform, ppm

Schema = dict[str, type[pl.DataType]]

_SCORES: Schema = {
    "fcp": pl.Float64, "classifier": pl.String, "fragmenter_score": pl.Float64,
    "structures": pl.String,
}  # fmt: skip
_ANNOTATIONS: Schema = ANNOTATION_SCHEMA | _SCORES | {"isomers": pl.Int32}
_EVIDENCE: Schema = EVIDENCE_SCHEMA | {
    "formula": pl.String, "broken_bonds": pl.Int8, "hydrogen_shift": pl.Int8, "energy": pl.Float64,
}  # fmt: skip
_NAMING = ("source", "feature_id", "name", "class", "species", "formula", "adduct", "ppm")
_CANDIDATES: Schema = {n: ANNOTATION_SCHEMA[n] for n in (*_NAMING, "score", "rank")} | _SCORES
_FLAGS = ("tied", "ambiguous", "unclassified")


@dataclass
class Ranking(Result):
    """A result that also lists each spectrum's best candidates, before isomers are collapsed."""

    candidates: pl.DataFrame


def _with_features(table: pl.DataFrame, evidence: Evidence) -> pl.DataFrame:
    features = evidence.features.select("feature_id", "mz", "rt", "intensity")[table["feature"]]
    return table.hstack(features).with_columns(
        pl.col("fragmenter_score").round(SCORE_DIGITS),
        source=pl.lit(evidence.source),
        ppm=ppm("mz", "expected_mz"),
    )


def candidate_table(candidates: pl.DataFrame, evidence: Evidence) -> pl.DataFrame:
    return conform(_with_features(candidates, evidence), _CANDIDATES)


def annotated(readings: pl.DataFrame, peaks: pl.DataFrame, evidence: Evidence) -> Annotated:
    """`peaks` has the explained peaks, and `reading` there is a row of `readings`."""
    sums = peaks.group_by("reading").agg(
        n_fragments=pl.len(), signal=pl.col("intensity").cast(pl.Float64).sum()
    )
    flags = [pl.when(flag).then(pl.lit(flag)) for flag in _FLAGS]
    shown = (
        _with_features(readings, evidence)
        .with_columns(reading=pl.int_range(pl.len()), unclassified=pl.col("class").is_null())
        .join(sums, on="reading", how="left", maintain_order="left")
        .with_columns(
            flags=pl.concat_str(flags, separator=",", ignore_nulls=True).replace("", None),
            explained=(pl.col("signal") / pl.col("all_signal")).clip(0, 1).round(3),
        )
    )
    owners = shown.select("source", "feature_id", "name", "class", "adduct", "rank", "level")
    chain = pl.when(reaches(MOLECULAR_SPECIES)).then("chain")
    rows = peaks.hstack(owners[peaks["reading"]]).with_columns(
        pl.col("mz", "expected_mz").round(5),
        pl.col("intensity").cast(pl.Float64).round_sig_figs(6),
        pl.col("coelution").cast(pl.Float64).round(3),
        chain=chain,
        role=pl.when(chain.is_null()).then(pl.lit("class")).otherwise(pl.lit("chain")),
        ppm=ppm("mz", "expected_mz"),
    )
    return Annotated(evidence, conform(shown, _ANNOTATIONS), conform(rows, _EVIDENCE))


def make_ranking(
    runs: list[tuple[Annotated, pl.DataFrame]], record: Record, notes: Notes
) -> Ranking:
    """Each run comes with its candidates. `notes` are those that belong to no one run."""
    result = collect([run for run, _ in runs], record)
    result.notes[:0] = notes.info
    result.warnings[:0] = notes.warnings
    return Ranking(**vars(result), candidates=pl.concat(candidates for _, candidates in runs))
