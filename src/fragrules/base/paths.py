"""Paths as users give them."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from fragrules.base.errors import InputError

Paths = str | Path | Sequence[str | Path]


def as_paths(given: Paths) -> list[str | Path]:
    return [given] if isinstance(given, str | Path) else list(given)


def identity(path: Path) -> tuple[int, int] | str:
    """Equal for all names of one file: links, and other spellings on a disk that ignores case."""
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    # Some network disks give every file the number 0.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path).casefold()


def source_names(paths: Sequence[Path]) -> list[str]:
    """Each file's name, or its whole path where names repeat."""
    files = Counter(map(identity, paths))
    for path in paths:
        if files[identity(path)] > 1:
            raise InputError(path, "this input is given twice")
    names = Counter(path.name for path in paths)
    return [path.name if names[path.name] == 1 else path.as_posix() for path in paths]
