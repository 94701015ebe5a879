"""The options that several commands share."""

import functools
import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.base.errors import FragrulesError
from fragrules.cli.times import has_unit, parse_range, parse_time

Output = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the results.")
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Do not write report.html.")]
FragmentTables = Annotated[
    list[Path] | None,
    typer.Option(metavar="TABLE", help="Fragment peaks for a table of MS1 peaks. Repeats."),
]

Option = tuple[Any, str, str]
"""The type, the metavar and the help."""
DECISIONS: Option = (Path, "FILE", "Names to accept, reject or give, by m/z and time.")
_SETTINGS: dict[str, Option] = {
    "rules": (
        list[str],
        "SET|PATH",
        "standard, lipidms, a folder or a file. Repeats; a later class replaces an earlier one.",
    ),
    "preset": (str, "NAME", "orbitrap, qtof or iontrap."),
    "precursor_tolerance": (str, "TOL", "To each side, such as 5ppm or 0.01Da."),
    "fragment_tolerance": (str, "TOL", "To each side, such as 10ppm or 0.01Da."),
    "rt_tolerance": (
        str,
        "TIME",
        "The whole window in which tops coelute: 6s is 3s to each side. Default: the peak width.",
    ),
    "coelution": (float, "R", "A DIA fragment's least correlation with its parent. Default: 0.8."),
    "polarity": (str, "SIGN", "positive or negative. Default: from the file."),
    "mode": (str, "MODE", "auto, dda, dia, ms1 or infusion."),
    "classes": (list[str], "A,B", "Report only these; all classes still compete."),
    "adducts": (list[str], "A,B", "Search only these adducts."),
    "mobile_phase": (
        list[str],
        "A,B",
        "The additives, such as ammonium,formate. Adducts of others are not searched.",
    ),
    "internal_standards": (
        list[str],
        "NAME|MIX|FILE",
        'Also search this standard, such as "PC 16:0(d31)/18:1". Repeats.',
    ),
    "rt_range": (str, "FROM-TO", "Search only these times, such as 1-20min or 60-1200s."),
    "rt_unit": (str, "UNIT", "seconds or minutes, for times that a file gives without a unit."),
    "max_q": (float, "Q", "Keep only names with a q-value up to this."),
    "config": (Path, "FILE", "A settings file, or a run.json to repeat."),
    "set": (list[str], "KEY=VALUE", "Any other setting, such as ms1.min_height=1000. Repeats."),
}
_COMMA_LISTS = ("classes", "adducts", "mobile_phase")
_CLEARER_FLAGS = {"rt_tolerance": ["--coelution-window"]}
_IN_SECONDS = (
    "rt_tolerance", "isotope_rt_tolerance", "max_shift", "group_rt", "mz_memory", "trace_gap",
    "max_gap", "peak_width", "min_width", "max_width", "target_rt_tolerance",
)  # fmt: skip
_IN_MINUTES = {"peak_width": "peak_width_min", "artifact_rt": "rt_tolerance_min"}
"""Options that need a unit, and the library's keyword, which is also a flag that is not shown."""
_RENAMED = {"peak_features": "features", "xcms_features": "features", "rt_drift": "drift"}
"""Options whose keyword means something else in another command. It is a flag that is not shown."""


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def split_commas(texts: Iterable[str] | None) -> list[str]:
    return [item.strip() for text in texts or () for item in text.split(",") if item.strip()]


def _read_times(options: dict[str, Any]) -> None:
    for name, keyword in _IN_MINUTES.items():
        if keyword in options:
            options[keyword] = parse_time(options[keyword], _flag(keyword), "min", to="min")
        if name in options:
            options[keyword] = parse_time(options.pop(name), _flag(name), None, to="min")
    for name in set(_IN_SECONDS) & set(options):
        flags = " / ".join([*_CLEARER_FLAGS.get(name, ()), _flag(name)])
        options[name] = parse_time(options[name], flags)
    if "rt_range" in options:
        options["rt_range"] = parse_range(options["rt_range"], "--rt-range")


def _assigned(key: str, value: str) -> Any:
    if key == "rt_range":
        return parse_range(value, f"--set {key}")
    if key.rpartition(".")[2] in _IN_SECONDS and has_unit(value):
        return parse_time(value, f"--set {key}")
    return [value] if key in _COMMA_LISTS else value


def _collect(given: dict[str, Any]) -> dict[str, Any]:
    options = {name: value for name, value in given.items() if value not in (None, [])}
    for name, keyword in (_IN_MINUTES | _RENAMED).items():
        if name in options and keyword in options:
            raise typer.BadParameter(f"give {_flag(name)} or {_flag(keyword)}, not both")
    options = {_RENAMED.get(name, name): value for name, value in options.items()}
    _read_times(options)
    for assignment in options.pop("set", ()):
        key, equals, value = assignment.partition("=")
        if not equals:
            raise FragrulesError(f'--set needs KEY=VALUE, not "{assignment}"')
        options[key.strip()] = _assigned(key.strip(), value)
    for name in set(_COMMA_LISTS) & set(options):
        options[name] = split_commas(options[name])
    return options


_Command = Callable[..., None]


def _parameter(name: str, kind: Any, metavar: str, text: str, hidden: bool) -> inspect.Parameter:
    flag = f"{_flag(name)}/{_flag(f'no_{name}')}" if kind is bool else _flag(name)
    flags = [*_CLEARER_FLAGS.get(name, ()), flag]
    text += " A bare number is seconds." if metavar == "TIME" and name not in _IN_MINUTES else ""
    option = Annotated[
        kind | None, typer.Option(*flags, metavar=metavar or None, help=text, hidden=hidden)
    ]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option)


def with_options(**chosen: Option) -> Callable[[_Command], _Command]:
    """Give a command options whose defaults are the library's. It gets those set as `options`."""
    older = _IN_MINUTES | _RENAMED
    hidden = {older[name]: option for name, option in chosen.items() if name in older}
    chosen |= hidden

    def decorate(command: _Command) -> _Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            options = _collect({name: arguments.pop(name) for name in chosen})
            command(options=options, **arguments)

        own = inspect.signature(command).parameters
        parameters = [p.replace(kind=p.KEYWORD_ONLY) for n, p in own.items() if n != "options"]
        parameters += [_parameter(name, *option, name in hidden) for name, option in chosen.items()]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate


def with_settings(*names: str, **own: Option) -> Callable[[_Command], _Command]:
    """`with_options` for a command's own, and for the named settings or all of them."""
    return with_options(**own, **{name: _SETTINGS[name] for name in names or _SETTINGS})
