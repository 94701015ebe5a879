"""Keeps what follows from the package's own files in the user's cache folder, between starts."""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np
import platformdirs
import pydantic

from fragrules.base.resources import RULES, code_digest, shipped_digest

_Kept = TypeVar("_Kept")


def _folder() -> Path:
    """One for each install, so that its files replace only their own earlier versions."""
    root = os.environ.get("FRAGRULES_CACHE") or platformdirs.user_cache_dir("fragrules", False)
    return Path(root, hashlib.sha256(f"{sys.prefix} {RULES}".encode()).hexdigest()[:12])


@cache
def _stamp() -> bytes:
    made_by = sys.version, np.__version__, pydantic.__version__, code_digest(), shipped_digest()
    return hashlib.sha256(repr(made_by).encode()).digest()


def _save(path: Path, value: object) -> None:
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as drafts:
        draft = Path(drafts, path.name)
        draft.write_bytes(_stamp() + pickle.dumps(value, protocol=5))
        draft.replace(path)


def kept(name: str, make: Callable[[], _Kept]) -> _Kept:
    """What `make` gives, which must depend on nothing but `name`, the code and the shipped files.

    A cache that is stale, damaged or cannot be written only costs the time of making it again.
    """
    path = _folder() / f"{name}.pickle"
    with suppress(Exception), path.open("rb") as file:
        if file.read(len(_stamp())) == _stamp():
            found: _Kept = pickle.load(file)
            return found
    value = make()
    with suppress(OSError):
        _save(path, value)
    return value
