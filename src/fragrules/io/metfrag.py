"""Reads MetFrag's result tables, and tables of training scores such as LipidFrag's."""

from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.table import Table, read_table

_RESULT_COLUMNS = ("FragmenterScore", "Identifier", "MolecularFormula", "ExplPeaks", "InChI")
_CLASS_COLUMNS = ("classifier", "ClassifierType", "class")
_GROUP_COLUMNS = ("group", "species", "SpectrumID", "feature_id")
_ROLES = {"fg": True, "foreground": True, "bg": False, "background": False}
_POLARITIES = {"positive": "positive", "pos": "positive", "negative": "negative", "neg": "negative"}


def _scores(table: Table, column: str) -> Floats:
    scores = table.numbers(column)
    for row in np.flatnonzero(scores < 0).tolist():
        raise table.error(row, f'"{column}" is {scores[row]:g}, but a score is never negative')
    return scores


def _texts(table: Table, *names: str) -> pl.Series:
    """A column that may be absent."""
    column = table.find(*names)
    return table.cells[column] if column else pl.Series([None] * len(table.lines), dtype=pl.String)


def _filled(table: Table, *names: str) -> pl.Series:
    cells = table.cells[table.require(*names)]
    for row in cells.is_null().arg_true():
        raise table.error(row, f'column "{cells.name}" has an empty cell')
    return cells


def _choices(table: Table, name: str, choices: dict[str, str] | dict[str, bool]) -> pl.Series:
    cells = _filled(table, name)
    for row in (~cells.str.to_lowercase().is_in(list(choices))).arg_true():
        allowed = ", ".join(choices)
        raise table.error(row, f'column "{cells.name}" has "{cells[row]}"; write {allowed}')
    return cells.str.to_lowercase().replace_strict(choices)


def _explained_peaks(table: Table) -> pl.DataFrame:
    """`row`, `mz`, `intensity` and `ion`, from cells such as `253.21_999.0;478.28_56.1`."""
    peaks = (
        pl.DataFrame({"peak": _texts(table, "ExplPeaks").str.split(";")})
        .with_row_index("row")
        .explode("peak")
        .filter(~pl.col("peak").str.to_uppercase().is_in(["", "NA"]))
        .with_columns(text=pl.col("peak").str.split("_").list.first())
        .with_columns(
            mz=pl.col("text").cast(pl.Float64, strict=False),
            intensity=pl.col("peak").str.extract("_(.*)").cast(pl.Float64, strict=False),
        )
    )
    sound = ((pl.col("mz") > 0) & (pl.col("intensity") >= 0)).fill_null(False)
    for row, peak in peaks.filter(~sound).select("row", "peak").rows():
        raise table.error(row, f'ExplPeaks needs m/z_intensity, but has "{peak[:40]}"')
    ions = (
        pl.DataFrame({"ion": _texts(table, "FormulasOfExplPeaks").str.split(";")})
        .with_row_index("row")
        .explode("ion")
        .select(
            "row", pl.col("ion").str.extract_groups("(?<text>[^:]*):(?<ion>.*)").struct.unnest()
        )
        .unique(["row", "text"], keep="first")
    )
    joined = peaks.join(ions, on=["row", "text"], how="left", maintain_order="left")
    return joined.select("row", "mz", "intensity", "ion")


def read_metfrag_result(path: Path) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The candidates for one spectrum, and the peaks that each explains."""
    table = read_table(path, _RESULT_COLUMNS)
    candidates = pl.DataFrame(
        {
            "line": table.lines,
            # `Score` is scaled to the best candidate, so no model applies to it.
            "fragmenter_score": _scores(table, table.require("FragmenterScore")),
            "identifier": _filled(table, "Identifier"),
            "formula": _filled(table, "MolecularFormula"),
            "structure": _texts(table, "InChI", "SMILES"),
            "skeleton": _texts(table, "InChIKey1", "InChIKey").str.head(14),
        }
    )
    return candidates.with_row_index("row"), _explained_peaks(table)


def read_score_table(path: Path, polarity: str | None) -> pl.DataFrame:
    """`polarity`, `classifier`, `foreground`, `score`, and the `group` that shares a fold."""
    table = read_table(path, ("score", "type", *_CLASS_COLUMNS))
    scores = pl.DataFrame(
        {
            "score": _scores(table, table.require("score")),
            "classifier": _filled(table, *_CLASS_COLUMNS),
            "foreground": _choices(table, "type", _ROLES),
            "group": _texts(table, *_GROUP_COLUMNS),
            "line": table.lines,
        }
    ).with_columns(pl.col("group").fill_null(pl.format("line {}", "line")))
    if table.find("polarity"):
        scores = scores.with_columns(polarity=_choices(table, "polarity", _POLARITIES))
    elif polarity:
        scores = scores.with_columns(polarity=pl.lit(polarity))
    else:
        cause = "the table does not state its polarity; give --polarity positive or negative"
        raise InputError(path, cause, code="no-polarity")
    return scores.drop("line").filter(pl.col("polarity") == polarity if polarity else True)
