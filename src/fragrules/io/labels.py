"""Tables that say which lipid each spectrum is."""

from pathlib import Path
from typing import NamedTuple

from fragrules.base.errors import TextError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.names import parse_name
from fragrules.io.table import MISSING, Table, read_table

_ID_NAMES = ("feature_id", "title", "id", "spectrum")
_ADDUCT_NAMES = ("adduct", "adduct type", "precursor type", "ion")
_OWN_NAMES = ("structure", "name", "species")
"""The most detailed first."""
_NAME_COLUMNS = (*_OWN_NAMES, "lipid", "lipid name", "metabolite name", "label")


class LabelText(NamedTuple):
    name: str
    """The most detailed one given; empty for a spectrum that is no lipid."""
    adduct: str | None


def _stated(table: Table, *names: str) -> list[str | None]:
    """R writes NA into an empty cell."""
    return [None if (text or "").lower() in MISSING else text for text in table.texts(*names)]


def read_label_table(path: Path) -> dict[str, LabelText]:
    table = read_table(path, (*_ID_NAMES, *_ADDUCT_NAMES, *_NAME_COLUMNS))
    ids = table.text(table.require(*_ID_NAMES))
    table.require("name", *_NAME_COLUMNS)
    # Beside our own columns, a `lipid` or a `label` may mean anything.
    columns = _OWN_NAMES if table.has(*_OWN_NAMES) else _NAME_COLUMNS
    named = zip(*(_stated(table, column) for column in columns), strict=True)
    names = [next(filter(None, row), "") for row in named]
    adducts = _stated(table, *_ADDUCT_NAMES)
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
