"""The options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.base.errors import FragrulesError

Output = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the results.")
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Do not write report.html.")]
FragmentTables = Annotated[
    list[Path] | None,
    typer.Option(metavar="TABLE", help="Fragment peaks for a table of MS1 peaks. Repeats."),
]

_Texts = list[str] | None
_SETTINGS: dict[str, tuple[Any, str, str]] = {
    "rules": (
        _Texts,
        "SET|PATH",
        "standard, lipidms, a folder or a file. Repeats; a later class replaces an earlier one.",
    ),
    "preset": (str | None, "NAME", "orbitrap, qtof or iontrap."),
    "precursor_tolerance": (str | None, "TOL", "Such as 5ppm or 0.01Da."),
    "fragment_tolerance": (str | None, "TOL", "Such as 10ppm or 0.01Da."),
    "rt_tolerance": (
        float | None,
        "SECONDS",
        "The whole coelution window. Default: from the peak width.",
    ),
    "coelution": (
        float | None,
        "R",
        "The least correlation of a DIA fragment with its precursor. Default: 0.8.",
    ),
    "polarity": (str | None, "SIGN", "positive or negative. Default: from the file."),
    "mode": (str | None, "MODE", "auto, dda, dia or ms1."),
    "classes": (_Texts, "A,B", "Search only these classes."),
    "adducts": (_Texts, "A,B", "Search only these adducts."),
    "mobile_phase": (
        _Texts,
        "A,B",
        "The additives, such as ammonium,formate. Adducts of others are not searched.",
    ),
    "rt_range": (str | None, "FROM-TO", "Search only these seconds."),
    "rt_unit": (
        str | None,
        "UNIT",
        "seconds or minutes, for times that a file gives without a unit.",
    ),
    "max_q": (float | None, "Q", "Keep only names with a q-value up to this."),
    "config": (Path | None, "FILE", "A settings file, or a run.json to repeat."),
    "set": (_Texts, "KEY=VALUE", "Any other setting, such as ms1.min_height=1000. Repeats."),
}
_COMMA_LISTS = ("classes", "adducts", "mobile_phase")


def _collect(given: dict[str, Any]) -> dict[str, Any]:
    options = {name: value for name, value in given.items() if value not in (None, [])}
    for assignment in options.pop("set", ()):
        key, equals, value = assignment.partition("=")
        if not equals:
            raise FragrulesError(f'--set needs KEY=VALUE, not "{assignment}"')
        options[key.strip()] = [value] if key.strip() in _COMMA_LISTS else value
    for name in set(_COMMA_LISTS) & set(options):
        options[name] = [item for text in options[name] for item in text.split(",") if item]
    return options


def with_settings(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the named options, or all of them.

    The command gets those that were set as `options`, ready for `make_settings(**options)`.
    """
    chosen = {name: _SETTINGS[name] for name in names or _SETTINGS}

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            options = _collect({name: arguments.pop(name) for name in chosen})
            command(options=options, **arguments)

        keyword = inspect.Parameter.KEYWORD_ONLY
        own = inspect.signature(command).parameters
        parameters = [p.replace(kind=keyword) for name, p in own.items() if name != "options"]
        for name, (kind, metavar, text) in chosen.items():
            option = typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)
            parameters.append(
                inspect.Parameter(name, keyword, default=None, annotation=Annotated[kind, option])
            )
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate
