"""What the words of a file say of an ion's polarity and charge."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from fragrules.io.table import MISSING, Table
from fragrules.model.evidence import POLARITIES

MODE_KEYS = ("ionmode", "polarity", "ionizationmode", "ionisationmode", "scanpolarity")
ADDUCT_KEYS = ("precursortype", "adduct", "ion", "iontype", "adductionname")
CHARGE_KEYS = ("charge", "precursorcharge")

_MODE = re.compile(
    r"(?:esi|apci|maldi)?[\s(_]*(?:(p|pos.*|\+1?|1\+?)|(n|neg.*|-1?|1-))\)?(?: ?esi)?"
)
_ADDUCT_END = re.compile(r"\](\d?)([+-])(\d?)|(?<=[^\W_])([+-])$")
_PLAIN_ADDUCT = re.compile(r"\[?\d?M([+-])(\d?)(H|Na|K|NH4)\b\]?(?:$|[,;])")
# Bruker's `-MS2(716.5)`, Thermo's `FTMS - p ESI`, Agilent's `-ESI Product Ion`, and an adduct.
_IN_TITLE = re.compile(
    r"(?:^|[\s,])([+-])(?:MS\d?[(,]|ESI )|TMS ([+-]) [cp] |\[\d?M[^\]]*\]\d?([+-])(?:$|[\s;,])"
)


class Ion(NamedTuple):
    polarity: int = 0
    """0 if nothing says, or if the statements conflict."""
    charge: int = 0
    """Exporters write 1 where they do not know, so only a higher charge is believed."""
    conflict: bool = False


@lru_cache(maxsize=256)
def sign_of_mode(text: str) -> int:
    """`N` is negative, but `N/A` and `null` say nothing."""
    found = _MODE.fullmatch(text.strip().lower())
    return 0 if found is None else 1 if found[1] else -1


def polarities_in(table: Table) -> list[str | None]:
    """Of a table that a person typed, in which an unknown word is a mistake."""
    texts = [text or "" for text in table.texts("polarity", "ion mode")]
    for row, text in enumerate(texts):
        if not sign_of_mode(text) and text.lower() not in MISSING:
            raise table.error(row, f'"{text}" is no polarity; write positive or negative')
    return [POLARITIES.get(sign_of_mode(text)) for text in texts]


@lru_cache(maxsize=1024)
def ion_of_adduct(text: str) -> Ion:
    """Of `[M-2H]2-`, `[M+H]+1` or `M+Na`. Of a list, the first counts."""
    if (end := _ADDUCT_END.search(text)) and (sign := end[2] or end[4]):
        count = int(end[1] or end[3] or 1)
    elif plain := _PLAIN_ADDUCT.match(text):
        sign, count = plain[1], int(plain[2] or 1)
    else:
        return Ion()
    return Ion(1 if sign == "+" else -1, count if count > 1 else 0)


@lru_cache(maxsize=256)
def ion_of_charge(text: str) -> Ion:
    """Of `2-`, `-2` or `2`. A list such as `2+ and 3+` leaves the charge open."""
    counts = re.findall(r"\d+(?:\.0)?", text)
    count = int(float(counts[0])) if len(counts) == 1 and len(counts[0]) < 4 else 0
    signs = {1 if sign == "+" else -1 for sign in re.findall("[+-]", text)} if counts else set()
    if counts == ["0"]:
        return Ion()
    return Ion(signs.pop() if len(signs) == 1 else 0, count if 1 < count < 100 else 0)


def stated_ion(fields: Mapping[str, str], title: str = "") -> Ion:
    """All that a record says. Many programs write `1+` for any ion, so it only fills a gap."""
    charge = ion_of_charge(next((fields[key] for key in CHARGE_KEYS if key in fields), ""))
    adducts = [ion_of_adduct(fields[key]) for key in ADDUCT_KEYS if key in fields]
    signs = {sign_of_mode(fields[key]) for key in MODE_KEYS if key in fields}
    signs.update(adduct.polarity for adduct in adducts)
    signs.add(min(charge.polarity, 0))
    if found := _IN_TITLE.search(title):
        signs.add(1 if "+" in found.groups() else -1)
    signs.discard(0)
    count = charge.charge or max((adduct.charge for adduct in adducts), default=0)
    if len(signs) > 1:
        return Ion(0, count, conflict=True)
    return Ion(signs.pop() if signs else charge.polarity, count)
