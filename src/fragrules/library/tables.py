"""Ranks scored candidates, and turns them into the tables that users see."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints
from fragrules.chem.levels import DEPTH, MOLECULAR_SPECIES, reaches
from fragrules.io.library_csv import usual_spelling
from fragrules.library.index import Index
from fragrules.library.scoring import Scored
from fragrules.model.evidence import Evidence
from fragrules.model.tables import ANNOTATION_SCHEMA, EVIDENCE_SCHEMA, conform, ppm

ANNOTATION_COLUMNS = ANNOTATION_SCHEMA | {
    "library": pl.String, "library_entry": pl.String, "ion": pl.String, "isotope": pl.Int8,
    "parent_mz": pl.Float64, "matched_ions": pl.Int32, "library_ions": pl.Int32,
}  # fmt: skip
EVIDENCE_COLUMNS = EVIDENCE_SCHEMA | {"found_in": pl.String, "weight": pl.Float64}


def _of_libraries(index: Index, entries: Ints) -> pl.DataFrame:
    rows = [(own.name, own.group or None, usual_spelling(own.ions[0])) for own in index.libraries]
    schema = dict.fromkeys(("library", "class", "adduct"), pl.String)
    return pl.DataFrame(rows, schema, orient="row")[index.library[entries]]


def ranked(scored: Scored, index: Index, max_rank: int) -> pl.DataFrame:
    """Entries that come down to one name and adduct share one row: that of the best of them."""
    entries = scored.candidates["entry"].to_numpy()
    table = scored.candidates.hstack(_of_libraries(index, entries)).with_row_index("candidate")
    table = (
        table.with_columns(order=index.library[entries], row=index.row[entries])
        .sort("feature", -pl.col("score"), -DEPTH, "order", "row")
        .unique(["feature", "name", "adduct"], keep="first", maintain_order=True)
    )
    # A sum composition adds nothing below one of its own chain sets.
    table = table.filter(
        reaches(MOLECULAR_SPECIES) | pl.struct("feature", "species", "adduct").is_first_distinct()
    ).with_columns(rank=pl.col("score").rank("min", descending=True).over("feature"))
    is_ether_class = pl.col("class").str.ends_with("-O")
    group = pl.coalesce(pl.when(is_ether_class).then("class"), "ether_class", "class")
    return table.filter(pl.col("rank") <= max_rank).with_columns(
        group.alias("class"),
        tied=pl.len().over("feature", "rank") > 1,
    )


def _formulas(table: pl.DataFrame, index: Index) -> pl.Series:
    keys = table.select("order", "species", "row")
    distinct = keys.unique(["order", "species"])
    written = [
        formula(row) if (formula := index.libraries[number].formula) else None
        for number, _, row in distinct.iter_rows()
    ]
    known = distinct.drop("row").with_columns(formula=pl.Series(written, dtype=pl.String))
    return keys.join(known, on=["order", "species"], how="left", maintain_order="left")["formula"]


def matched_ions(table: pl.DataFrame, scored: Scored) -> pl.DataFrame:
    """The ions of the ranked candidates. `candidate` becomes a row of `table`."""
    places = np.full(scored.candidates.height, -1)
    places[table["candidate"].to_numpy()] = np.arange(table.height)
    ions = scored.ions.with_columns(candidate=places[scored.ions["candidate"].to_numpy()])
    return ions.filter(pl.col("candidate") >= 0).sort("candidate", maintain_order=True)


def annotation_table(
    table: pl.DataFrame, ions: pl.DataFrame, index: Index, evidence: Evidence
) -> pl.DataFrame:
    feature, entry, ion = (table[column].to_numpy() for column in ("feature", "entry", "ion"))
    peaks = ions.filter("in_pseudo").unique(["candidate", "mz"], maintain_order=True)

    def per_row(rows: pl.DataFrame, column: str | None = None) -> np.ndarray:
        weights = rows[column].to_numpy() if column else None
        return np.bincount(rows["candidate"].to_numpy(), weights, table.height)

    spectra = evidence.fragments
    signal = np.bincount(
        spectra["feature"].to_numpy(), spectra["intensity"].to_numpy(), evidence.features.height
    )
    flags = pl.concat_str(
        [pl.when(flag).then(pl.lit(flag)) for flag in ("in_source", "tied")],
        separator=",",
        ignore_nulls=True,
    )
    shown = table.hstack(
        evidence.features.select("feature_id", "mz", "rt", "intensity", "isotope")[feature]
    ).with_columns(
        source=pl.lit(evidence.source),
        ppm=pl.col("ppm").round(3),
        formula=_formulas(table, index),
        n_fragments=per_row(peaks, "is_fragment"),
        explained=(per_row(peaks, "intensity") / np.maximum(signal[feature], 1e-30)).round(3),
        in_source=ion != index.starts[entry],
        ion=index.labels.gather(index.columns(entry, ion)),
        parent_mz=index.parent_mz[entry].round(5),
        matched_ions=per_row(ions),
        library_ions=index.ion_counts(entry),
    )
    return conform(shown.with_columns(flags=pl.when(flags != "").then(flags)), ANNOTATION_COLUMNS)


def evidence_table(
    table: pl.DataFrame, ions: pl.DataFrame, annotations: pl.DataFrame, index: Index
) -> pl.DataFrame:
    owner, ion = ions["candidate"].to_numpy(), ions["ion"].to_numpy()
    named = annotations.select("source", "feature_id", "name", "class", "adduct", "rank")[owner]
    kind = pl.when(pl.col("chain").is_null()).then(pl.lit("class")).otherwise(pl.lit("chain"))
    role = pl.when("is_fragment").then(kind).otherwise(pl.lit("precursor"))
    shown = named.hstack(ions).with_columns(expected_mz=index.ion_mz[ion])
    shown = shown.with_columns(
        role=role,
        rule=index.labels.gather(index.columns(table["entry"].to_numpy()[owner], ion)),
        ppm=ppm("mz", "expected_mz"),
        mz=pl.col("mz").round(5),
        expected_mz=pl.col("expected_mz").round(5),
        intensity=pl.col("intensity").cast(pl.Float64).round_sig_figs(6),
        coelution=pl.col("coelution").cast(pl.Float64).round(3),
        found_in=pl.when("in_pseudo").then(pl.lit("pseudo")).otherwise(pl.lit("coeluting")),
        weight=pl.col("weight").round(6),
    )
    return conform(shown, EVIDENCE_COLUMNS)
