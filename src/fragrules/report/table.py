"""The report's table: which columns it shows, and by which it filters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import polars as pl


class Column(NamedTuple):
    key: str
    title: str
    digits: int | None = None
    """Decimals of a number; if negative, significant figures. None for text."""
    filter: Literal["choice", "list", "at most", "at least", "first", None] = None
    """`list` is for cells with commas; `first` is a tick box that keeps the value 1."""
    opens_on: str | None = None
    """The choice that the page starts with, if any row has it."""


ANNOTATION_COLUMNS = (
    Column("name", "Name"),
    Column("adduct", "Adduct"),
    Column("status", "Status", filter="choice", opens_on="confident"),
    Column("error_probability", "Error probability", -2),
    Column("class", "Class", filter="choice"),
    Column("level", "Level", filter="choice"),
    Column("mz", "m/z", 4),
    Column("rt", "RT (s)", 1),
    Column("ppm", "Error (ppm)", 1),
    Column("intensity", "Intensity", -3),
    Column("score", "Score", 2),
    Column("q_value", "q-value", -2, "at most"),
    Column("rank", "Rank", 0, "first"),
    Column("flags", "Flags", filter="list"),
    Column("origin", "Origin"),
    Column("feature_id", "Feature"),
)


@dataclass
class Table:
    rows: pl.DataFrame
    """May have a column `detail`, and others that only the details use."""
    columns: Sequence[Column]
    """The first is the heading of a row's details."""
    first: int | None = None
    """The row that is open at the start."""
    empty: str = "Nothing was named."
    no_detail: str = "There is nothing more to show for this row."

    def data(self) -> dict[str, Any]:
        decimals = pl.col(pl.Float32, pl.Float64).cast(pl.Float64)
        finite = self.rows.with_columns(pl.when(decimals.is_finite()).then(decimals))
        shown = [column for column in self.columns if column.key in finite.columns]
        short = finite.with_columns(
            pl.col(key).round(digits) if digits >= 0 else pl.col(key).round_sig_figs(1 - digits)
            for key, _, digits, *_ in shown
            if digits is not None and finite.schema[key].is_float()
        )
        return {
            "columns": [column._asdict() for column in shown],
            "cells": short.to_dict(as_series=False),
            "length": short.height,
            "first": self.first,
            "empty": self.empty,
            "noDetail": self.no_detail,
        }
