"""Tables that say which lipid each spectrum is."""

from pathlib import Path
from typing import NamedTuple

import polars as pl

from fragrules.base.errors import TextError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.names import parse_name
from fragrules.io.table import read_table

_ID_NAMES = ("feature_id", "title", "id")
_NAME_COLUMNS = ("structure", "name", "species")


class LabelText(NamedTuple):
    name: str
    """The most detailed one given; empty for a spectrum that is no lipid."""
    adduct: str | None


def read_label_table(path: Path) -> dict[str, LabelText]:
    table = read_table(path, (*_ID_NAMES, "adduct", *_NAME_COLUMNS))
    ids = table.cells[table.require(*_ID_NAMES)]
    table.require(*_NAME_COLUMNS)
    named = table.cells.select(column for name in _NAME_COLUMNS if (column := table.find(name)))
    names = named.select(pl.coalesce(pl.all())).to_series().fill_null("")
    adducts = table.cells[column] if (column := table.find("adduct")) else [None] * len(ids)
    labels: dict[str, LabelText] = {}
    for row, (feature, name, adduct) in enumerate(zip(ids, names, adducts, strict=True)):
        if feature is None:
            raise table.error(row, "this row has no feature_id")
        if name and len(name.split()) < 2 and not parse_name(name).chains:
            raise table.error(row, f'"{name}" is not a shorthand name such as PC 16:0_18:1')
        try:
            label = LabelText(" ".join(name.split()), adduct and parse_adduct(adduct).name)
        except TextError as error:
            raise table.error(row, str(error)) from None
        if labels.setdefault(feature, label) != label:
            raise table.error(row, f'"{feature}" already has another label')
    return labels
