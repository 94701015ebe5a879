"""What a page needs so that its reader can accept, reject and rename."""

from typing import Any

import polars as pl

from fragrules.model.record import Record

_OTHER_METHODS = {"library", "insilico"}


def review_cells(rows: pl.DataFrame, features: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    """`polarity` and `lipid` for each row. `keys` tie a row to its feature."""
    signs = features.select(*keys, "polarity").unique(keys, keep="first")
    joined = rows.select(*keys, lipid="adduct_group").join(
        signs, keys, "left", maintain_order="left"
    )
    return joined.select("polarity", "lipid")


def takes_decisions(record: Record) -> bool:
    return _OTHER_METHODS.isdisjoint(record)


def review_data(record: Record) -> dict[str, Any]:
    """The page starts from the earlier decisions, so that its download holds them too."""
    return {"decided": record.get("decided", [])} if takes_decisions(record) else {}
