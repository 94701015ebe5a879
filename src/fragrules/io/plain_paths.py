"""On Windows, OpenMS opens paths in the ANSI code page, and so fails on accents."""

import contextlib
import os
import tempfile
from pathlib import Path

_WINDOWS = os.name == "nt"
_SHARED_FOLDERS = ("PUBLIC", "PROGRAMDATA")


def needs_plain_copy(path: Path) -> bool:
    return _WINDOWS and not str(path).isascii()


def plain_folder() -> tempfile.TemporaryDirectory[str]:
    """A temporary folder without accents. The usual one holds the user's name."""
    for parent in (tempfile.gettempdir(), *map(os.environ.get, _SHARED_FOLDERS)):
        if parent and parent.isascii():
            with contextlib.suppress(OSError):
                return tempfile.TemporaryDirectory(prefix="fragrules-", dir=parent)
    return tempfile.TemporaryDirectory(prefix="fragrules-")
