"""The columns of the tables that all results share."""

import polars as pl

CONFIDENT, TENTATIVE, ARTIFACT, RIVAL = "confident", "tentative", "artifact", "rival"
NAMED = [CONFIDENT, TENTATIVE]
"""The statuses of lipids that a run is said to hold."""
REJECTED = "rejected"
"""The status that only a user's decision gives."""
USER_FLAGS = ("user_accepted", "user_rejected", "user_renamed")

ANNOTATION_SCHEMA: dict[str, type[pl.DataType]] = {
    "source": pl.String, "feature_id": pl.String, "mz": pl.Float64, "rt": pl.Float64,
    "intensity": pl.Float64, "name": pl.String, "class": pl.String, "species": pl.String,
    "formula": pl.String, "adduct": pl.String, "ppm": pl.Float64, "level": pl.String,
    "score": pl.Float64, "rank": pl.Int32, "q_value": pl.Float64, "flags": pl.String,
    "adduct_group": pl.Int32, "n_fragments": pl.Int32, "explained": pl.Float64,
    "error_probability": pl.Float64, "chain_error_probability": pl.Float64, "status": pl.String,
    "origin": pl.String,
}  # fmt: skip
EVIDENCE_SCHEMA: dict[str, type[pl.DataType]] = {
    "source": pl.String, "feature_id": pl.String, "name": pl.String, "class": pl.String,
    "adduct": pl.String, "rank": pl.Int32, "role": pl.String, "chain": pl.String,
    "rule": pl.String, "expected_mz": pl.Float64, "mz": pl.Float64, "ppm": pl.Float64,
    "intensity": pl.Float64, "coelution": pl.Float64,
}  # fmt: skip
SPECTRA_SCHEMA = {
    "source": pl.String, "feature_id": pl.String, "mz": pl.Float64, "intensity": pl.Float64,
}  # fmt: skip
SAMPLE_SCHEMA = dict.fromkeys(("sample", "path", "group", "kind"), pl.String)
DESIGN_SCHEMA: dict[str, type[pl.DataType]] = {
    "type": pl.String, "batch": pl.String, "order": pl.Float64, "amount": pl.Float64,
    "unit": pl.String, "specimen": pl.String,
}  # fmt: skip
"""What a table of samples may also have."""
STUDY_FEATURE_COLUMNS = (
    "feature_id", "mz", "rt", "intensity", "polarity", "charge", "isotope", "rt_start", "rt_end",
    "saturated", "mobility", "ccs", "n_detected",
)  # fmt: skip
RESERVED = {
    *ANNOTATION_SCHEMA, *STUDY_FEATURE_COLUMNS, "n_runs", "agreement", "other_names", "blank_ratio",
    "qc_cv", "n_filled", "lipid_id", "adducts", "feature_ids", "standard", "scan_id",
}  # fmt: skip
"""No sample may have one of these names."""


def conform(table: pl.DataFrame, schema: dict[str, type[pl.DataType]]) -> pl.DataFrame:
    """The schema's columns in order; those that the table lacks are empty."""
    absent = {name: pl.lit(None) for name in schema if name not in table.columns}
    return table.with_columns(**absent).select(pl.col(n).cast(kind) for n, kind in schema.items())


def ppm(observed: str, expected: str) -> pl.Expr:
    return ((pl.col(observed) / pl.col(expected) - 1) * 1e6).round(2)
