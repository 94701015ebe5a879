"""Reads the tables of a folder of results."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import polars as pl

from fragrules.base.digests import file_digest
from fragrules.base.errors import InputError
from fragrules.curation.curator import Curator
from fragrules.export.decided import decided
from fragrules.export.quantified import (
    AMOUNT_TABLES,
    FURTHER_TABLES,
    Quantified,
    from_annotations,
    only_amounts,
    spectra_of,
)
from fragrules.io.spectrum_files import read_spectra
from fragrules.io.table import read_rows, table_from_rows
from fragrules.model.evidence import FEATURE_COLUMNS, Evidence
from fragrules.model.record import Record, folder_record, read_record
from fragrules.model.settings import make_settings
from fragrules.model.tables import ANNOTATION_SCHEMA, DESIGN_SCHEMA, EVIDENCE_SCHEMA
from fragrules.signal.inputs import load_evidence

_TEXT = (
    "sample", "path", "group", "kind", "mode", "polarity", "error", "other_names", "adducts",
    "feature_ids", "standard",
)  # fmt: skip
_COUNTS = ("lipid_id", "n_runs", "n_detected", "n_filled", "n_peaks", "n_grouped", "n_landmarks")
# What library and in-silico results add. In other tables, a sample may have such a name.
_ADDED = dict.fromkeys(
    ("library", "library_entry", "ion", "found_in", "classifier", "structures"), pl.String
)
_TYPES = (
    {name: kind for name, (kind, _) in FEATURE_COLUMNS.items()}
    | ANNOTATION_SCHEMA
    | EVIDENCE_SCHEMA
    | dict.fromkeys(_TEXT, pl.String)
    | dict.fromkeys(_COUNTS, pl.Int32)
)
_OF_ONE_TABLE: dict[str, dict[str, type[pl.DataType]]] = {
    "annotations": {**_ADDED},
    "evidence": {**_ADDED},
    "samples": DESIGN_SCHEMA,
    "injections": DESIGN_SCHEMA | {"column": pl.String, "outlier": pl.String, "level": pl.Float64},
    "amounts": {"passed": pl.Boolean, "drift_corrected": pl.Boolean, "why_not": pl.String},
}
_NEEDED = {
    "amounts": ("name", "passed", "why_not", "lipid_id"),
    "injections": ("column", "group", "kind"),
    "features": ("feature_id", "mz", "rt", "polarity", "isotope", "rt_start", "rt_end"),
    "annotations": ("source", "feature_id", "name", "formula", "adduct", "level", "score", "rank"),
    "evidence": ("feature_id", "name", "adduct", "rule", "mz"),
    "lipids": ("lipid_id", "name", "rt"),
    "samples": ("sample", "path", "group", "kind"),
    "spectra": ("feature_id", "mz", "intensity"),
}


def _cast(text: pl.Series, kind: type[pl.DataType]) -> pl.Series:
    if kind is pl.Boolean:
        return text.replace_strict({"true": True, "false": False}, default=None)
    return text.cast(kind, strict=False)


def _kind_of(text: pl.Series) -> type[pl.DataType]:
    """We write a point in every float."""
    cells = text.drop_nulls()
    if len(cells) and cells.is_in(["true", "false"]).all():
        return pl.Boolean
    is_whole = len(cells) and cells.str.contains(r"^-?\d{1,18}$").all()
    return pl.Int64 if is_whole else pl.Float64


def stored_table(
    folder: Path, name: str, samples: Iterable[str] = (), of_features: bool = True
) -> pl.DataFrame:
    """A column that is neither known nor one of the `samples` is typed by its cells.

    The tables of SRM results are not `of_features`, and have other columns under the same names.
    """
    path, needed = folder / f"{name}.tsv", _NEEDED.get(name, ()) if of_features else ()
    (_, header), *body = read_rows(path, needed) or [(1, [])]
    table = table_from_rows(path, header, body)
    for header_name in needed:
        table.require(header_name)
    types = _TYPES | _OF_ONE_TABLE.get(name, {})
    types |= dict.fromkeys(samples, pl.Float64)
    columns = []
    for column in table.cells:
        text = column.alias("text")  # polars would take some names for patterns
        values = _cast(text, types.get(column.name) or _kind_of(text))
        if values.null_count() > text.null_count():
            if column.name in types:
                row = int((values.is_null() & text.is_not_null()).arg_max() or 0)
                wanted = "true or false" if types[column.name] is pl.Boolean else "a number"
                raise table.error(
                    row, f'column "{column.name}" needs {wanted}, but has "{text[row]}"'
                )
            values = text
        columns.append(values.alias(column.name))
    return pl.DataFrame(columns)


def _has_spectra(features: pl.DataFrame) -> bool:
    return bool(features.drop_nulls("mz")["n_fragments"].sum())


def pseudo_spectra(folder: Path, features: pl.DataFrame) -> pl.DataFrame:
    if not _has_spectra(features):
        return spectra_of([])
    found = read_spectra(folder / "pseudo_spectra.mgf")
    owners = [(header.fields["filename"], header.fields["title"]) for header in found.headers]
    table = pl.DataFrame(owners, ["source", "feature_id"], orient="row")[found.owner]
    intensity = pl.Series(found.intensity, dtype=pl.Float32).cast(pl.Float64).round_sig_figs(6)
    return table.with_columns(mz=found.mz, intensity=intensity)


def _spectra(folder: Path, record: Record, features: pl.DataFrame) -> pl.DataFrame:
    """Only a library search keeps whole spectra; other single runs keep the matched fragments."""
    if "library" in record:
        return pseudo_spectra(folder, features)
    return spectra_of(input_evidence(folder, record, features) if _has_spectra(features) else [])


def input_evidence(folder: Path, record: Record, features: pl.DataFrame) -> list[Evidence]:
    """Reads the inputs of a stored analysis again."""
    if not record["inputs"]:
        cause = "the spectra were given from Python, and the folder does not hold them"
        raise InputError(folder, cause, code="not-stored")
    sources = features["source"].unique(maintain_order=True).to_list()
    for entry in (*record["inputs"], *record["fragments"]):
        path = Path(entry["path"])
        if not path.is_file() or file_digest(path) != entry["sha256"]:
            raise InputError(path, "the spectra are read from this input, which moved or changed")
    settings = make_settings(folder / "run.json")
    paths, tables = ([*map(Path, record.paths(key))] for key in ("inputs", "fragments"))
    names = sources if len(sources) == len(paths) else [path.name for path in paths]
    return [
        evidence
        for path, source in zip(paths, names, strict=True)
        for evidence in load_evidence(path, settings, tables, source, try_both=True)
    ]


def _amounts(folder: Path) -> dict[str, pl.DataFrame]:
    injections = stored_table(folder, "injections")
    return {
        "amounts": stored_table(folder, "amounts", injections["column"]),
        "injections": injections,
    }


def read_folder(folder: Path, with_amounts: bool = True) -> Quantified:
    """Amounts count if they are a study's own, or if `quantify` wrote them beside its input."""
    has_amounts = with_amounts and (folder / "quantify.json").is_file()
    if has_amounts and not (folder / "run.json").is_file():
        return only_amounts(_amounts(folder), read_record(folder / "quantify.json"))
    tables = named_features(folder)
    if not (has_amounts or (with_amounts and "quantify" in tables.record)):
        return tables
    if has_amounts and "decisions" in (later := read_record(folder / "quantify.json")):
        tables = decided(tables, Curator.recalled(later))
    amounts, keys = _amounts(folder), ["lipid_id", "species"]
    if (
        amounts["amounts"]
        .drop_nulls("lipid_id")
        .join(tables.lipids, keys, "anti", nulls_equal=True)
        .height
    ):
        raise InputError(
            folder / "amounts.tsv", "these are not the lipids beside it; quantify again"
        )
    return replace(tables, further=amounts | tables.further)


def named_features(folder: Path) -> Quantified:
    record = folder_record(folder)
    has_samples = "batch" in record or record.get("feature_table")
    samples = stored_table(folder, "samples") if has_samples else None
    names = [] if samples is None else samples["sample"].to_list()
    features = stored_table(folder, "features", names)
    annotations, evidence = stored_table(folder, "annotations"), stored_table(folder, "evidence")
    if samples is None or "batch" not in record:
        return from_annotations(
            features, annotations, evidence, samples,
            lambda: _spectra(folder, record, features), record,
        )  # fmt: skip
    own = (name for name in FURTHER_TABLES if name not in AMOUNT_TABLES)
    further = [name for name in own if (folder / f"{name}.tsv").exists()]
    return Quantified(
        features,
        stored_table(folder, "lipids", names),
        annotations,
        evidence,
        samples.filter(pl.col("sample").is_in(features.columns)),
        lambda: stored_table(folder, "spectra"),
        record,
        {name: stored_table(folder, name, names) for name in further},
    )
