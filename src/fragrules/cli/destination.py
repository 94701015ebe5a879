"""Checks a command's output before its work starts."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from fragrules.base.errors import FragrulesError
from fragrules.cli.terminal import say

if TYPE_CHECKING:
    from fragrules.export.results import Results


def paths_in(given: object) -> Iterator[Path]:
    """The paths among arguments and options. A record that is repeated is no input."""
    if isinstance(given, Path):
        yield given
    elif isinstance(given, Mapping):
        yield from paths_in([value for key, value in given.items() if key != "config"])
    elif isinstance(given, list | tuple):
        for inner in given:
            yield from paths_in(inner)


def _warn_of_left_decisions(output: Path) -> None:
    """Curated results would otherwise turn back into uncurated ones without a word."""
    from fragrules.model.record import read_record

    with suppress(FragrulesError):
        for file in read_record(output / "run.json").paths("decisions"):
            say(
                f"warning: the results in {output} have the decisions of {file}, and the new ones "
                "will not; give --decisions to keep them"
            )


def check_output(
    kind: "type[Results]",
    output: Path,
    no_report: bool,
    *given: object,
    exports: list[str] | None = None,
    also: Iterable[str] = (),
) -> None:
    """Refuse if a result of this kind, its exports or the files in `also` could not be written.

    `given` are the command's arguments and options, whose files must not be replaced.
    """
    if exports:
        from fragrules.export.formats import file_names

        also = [*also, *file_names(exports)]
    kind.check_folder(output, not no_report, paths_in(given), also)
    if not any(isinstance(own, Mapping) and {"decisions", "config"} & {*own} for own in given):
        _warn_of_left_decisions(output)
