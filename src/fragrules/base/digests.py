"""Hashes of files."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from fragrules.base.held import held_bytes


def file_digest(path: Path) -> str:
    if (held := held_bytes(path)) is not None:
        return hashlib.sha256(held).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def files_digest(paths: Iterable[Path]) -> str:
    """Of several small files, in the order given."""
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()
