"""Class names for LIPID MAPS identifiers, by which MetFrag's and LipidFrag's tables go."""

import re
from functools import cache

from fragrules.base.binding import FormatVersion, Model, load_model
from fragrules.language.fragmentation import SHIPPED_DATA

_SUBCLASS = re.compile(r"LM[A-Z]{2}\d{2}[0-9A-Z]{2}")


class Subclasses(Model):
    format: FormatVersion
    subclasses: dict[str, str]


@cache
def _classes() -> dict[str, str]:
    return load_model(Subclasses, SHIPPED_DATA / "lipid_maps.yaml").subclasses


def class_of(identifier: str) -> str | None:
    """The class, or the bare subclass code if it has none; None for other kinds of identifier."""
    found = _SUBCLASS.match(identifier)
    return _classes().get(found[0], found[0]) if found else None


def classes_of_classifier(name: str) -> tuple[str, ...]:
    """From `PC`, `PC/PE`, or LipidFrag's `LMGP0101_LMGP0201_sin`."""
    parts = _SUBCLASS.findall(name) or name.split("/")
    return tuple(dict.fromkeys(class_of(part) or part.strip() for part in parts))
