"""Checks a command's output before its work starts."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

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
