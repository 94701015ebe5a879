"""What a table's header says: a name, and perhaps a unit."""

import functools
import re
from typing import NamedTuple

SECONDS_IN = {
    "ms": 0.001, "msec": 0.001, "s": 1.0, "sec": 1.0, "secs": 1.0, "second": 1.0, "seconds": 1.0,
    "min": 60.0, "mins": 60.0, "minute": 60.0, "minutes": 60.0, "h": 3600.0, "hours": 3600.0,
}  # fmt: skip

_AMOUNT = r"[fpnuµμm]?(?:mol(?:es?)?|g|l)|[fpnuµμm]m|cells"
_UNIT = rf"{_AMOUNT}|{'|'.join(SECONDS_IN)}|m|da|th|amu|m/z|cps|counts?|a\.?u|[åa]\^?[2²]|vs|1/k0"
_FULL_WIDTH = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_UNIT_IN_KEY = re.compile(r"(?:rt|time)(?:tolerance)?(?:in)?(min(?:ute)?s?|s(?:ec|econd)?s?)$")
_BRACKETED = re.compile(r"(.+?)\s*[(\[]\s*(?:in\s+)?([^()\[\]]+?)\s*[)\]]")
_HAS_UNIT = re.compile(rf"(?<![^\W\d])(?:{_UNIT})(?!\w)", re.IGNORECASE)
# Without brackets only amounts and times count: `amount_pmol`, `conc in nmol/mL`, `time.min.`.
_TRAILING = re.compile(
    rf"(.+?)(?:[\s_]+in)?[\s_.,/]+((?:{_AMOUNT})(?:(?:[/_.]|[\s_]per[\s_])\w+)?|sec|seconds|minutes)\.?",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    key: str
    """The name without its unit, as `column_key` writes it."""
    unit: str | None


@functools.lru_cache(maxsize=1 << 14)
def column_key(name: str) -> str:
    """A header without case, spaces or punctuation: `m/z`, `M.Z` and `mz` are one name."""
    return re.sub(r"[\W_]+", "", name.casefold())


def written(column: str) -> str:
    """A column's header as the file has it, without the mark that tells repeats apart."""
    return column.partition("\0")[0]


@functools.lru_cache(maxsize=1 << 14)
def heading(column: str) -> Heading:
    """Only a known unit is split off, so that `RT (start)` is not taken for `RT`."""
    text = written(column).translate(_FULL_WIDTH)
    if (found := _BRACKETED.fullmatch(text)) and _HAS_UNIT.search(found[2]):
        return Heading(column_key(found[1]), found[2])
    if found := _TRAILING.fullmatch(text):
        return Heading(column_key(found[1]), re.sub(r"[\s_]per[\s_]|[_.]", "/", found[2]))
    return Heading(column_key(text), None)


def seconds_per_unit(column: str) -> float | None:
    """For a column of times; None if its header does not say."""
    if unit := heading(column).unit:
        return SECONDS_IN.get(unit.lower().rstrip("."), 60.0 if unit.lower() == "m" else None)
    ending = _UNIT_IN_KEY.search(heading(column).key)
    return (60.0 if ending[1][0] == "m" else 1.0) if ending else None


def listed(names: list[str], most: int = 12) -> str:
    """Names for a message. Of a long list, the middle is left out, as its ends tell most."""
    shown = [written(name) for name in names]
    if len(shown) > most:
        shown[most - 3 : -2] = [f"... {len(shown) - most + 1} more ..."]
    return ", ".join(shown)
