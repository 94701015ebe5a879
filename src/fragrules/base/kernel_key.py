"""A hash of all that numba builds into a kernel. Its own cache watches the kernel's file only."""

import hashlib
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

_CONSTANT = int | float | complex | str | bytes | slice | None
_spell_type = cache(repr)  # numpy is slow at it, and each kernel meets the same record types


@cache
def _source_hash(module: ModuleType) -> str:
    """Once for each import of it."""
    return hashlib.sha256(Path(module.__file__ or "").read_bytes()).hexdigest()


def _describe(value: Any, package: str, seen: set[str]) -> Iterator[object]:
    """Constants count by value, so that other edits to their file cost no compilation."""
    if isinstance(value, np.ndarray | np.generic):
        yield value.dtype, value.shape, value.tolist()
    elif isinstance(value, np.dtype):
        yield _spell_type(value)
    elif isinstance(value, _CONSTANT):
        yield value
    elif isinstance(value, tuple):
        yield [[*_describe(member, package, seen)] for member in value]
    elif isinstance(value, ModuleType):
        if value.__name__.partition(".")[0] == package and value.__name__ not in seen:
            seen.add(value.__name__)
            for name, member in list(vars(value).items()):
                if not name.startswith("__"):
                    yield from ((name, part) for part in _describe(member, package, seen))
    elif (home := str(getattr(value, "__module__", ""))).partition(".")[0] == package:
        # A kernel's name holds its own key.
        yield _source_hash(sys.modules[home]), getattr(value, "__qualname__", "")


def kernel_key(function: Callable[..., Any]) -> str:
    """Of the function's file, and the constants, kernels and classes that this file imports."""
    module = sys.modules[function.__module__]
    taken = _describe(module, module.__name__.partition(".")[0], set())
    return hashlib.sha256(repr([_source_hash(module), *taken]).encode()).hexdigest()[:12]
