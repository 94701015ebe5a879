"""Paths as users give them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from fragrules.base.errors import InputError

Paths = str | Path | Sequence[str | Path]


def as_paths(given: Paths) -> list[str | Path]:
    return [given] if isinstance(given, str | Path) else list(given)


def source_names(paths: Sequence[Path]) -> list[str]:
    """Each file's name, or its whole path where names repeat."""
    for path, count in Counter(path.resolve() for path in paths).items():
        if count > 1:
            raise InputError(path, "this input is given twice")
    names = Counter(path.name for path in paths)
    return [path.name if names[path.name] == 1 else path.as_posix() for path in paths]
