"""Times on the command line, which may carry a unit. The library gets plain numbers."""

import re

import typer

_UNITS = {
    **dict.fromkeys(("s", "sec", "second", "seconds"), 1),
    **dict.fromkeys(("min", "minute", "minutes"), 60),
}
_WITH_UNIT = re.compile(rf"(.*[\d.])\s*({'|'.join(_UNITS)})\s*", re.IGNORECASE)


def has_unit(text: str) -> bool:
    return _WITH_UNIT.fullmatch(text) is not None


def parse_time(text: str, flag: str, bare: str | None = "s", to: str = "s") -> float:
    """The time in the unit `to`. A number alone is in the unit `bare`, or refused without one."""
    found = _WITH_UNIT.fullmatch(text)
    number, unit = (found[1], found[2].lower()) if found else (text, bare)
    try:
        value = float(number)
    except ValueError:
        cause = "is not a time; write it like 12s or 0.5min"
        raise typer.BadParameter(f'"{text}" {cause}', param_hint=flag) from None
    if unit is None:
        raise typer.BadParameter(f"give a unit: {text}s or {text}min", param_hint=flag)
    return value if _UNITS[unit] == _UNITS[to] else round(value * _UNITS[unit] / _UNITS[to], 12)


def parse_range(text: str, flag: str) -> tuple[float, float]:
    """In seconds. A unit at the end counts for both times, unless the first has its own."""
    ends = re.split("[-,]", text)
    if len(ends) != 2 or (has_unit(ends[0]) and not has_unit(ends[1])):
        cause = "is not a range of times; write it like 1-20min or 30s-20min"
        raise typer.BadParameter(f'"{text}" {cause}', param_hint=flag)
    last = _WITH_UNIT.fullmatch(ends[1])
    unit = last[2].lower() if last else "s"
    return parse_time(ends[0], flag, unit), parse_time(ends[1], flag, unit)
