"""Hashes of files."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from fragrules.base.held import held_bytes


def file_digest(path: Path) -> str:
    if (held := held_bytes(path)) is not None:
        return hashlib.sha256(held).hexdigest()
    digest = hashlib.sha256()
    with path.open("rb", buffering=0) as file:
        # Large steps, since a thread must wait for the interpreter after each.
        buffer = bytearray(min(path.stat().st_size + 4096, 1 << 23))
        while size := file.readinto(buffer):
            digest.update(memoryview(buffer)[:size])
    return digest.hexdigest()


def files_digest(paths: Iterable[Path]) -> str:
    """Of several small files, in the order given."""
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()
