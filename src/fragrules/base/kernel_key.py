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


def _source_hash(module: str) -> str:
    return hashlib.sha256(Path(sys.modules[module].__file__ or "").read_bytes()).hexdigest()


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
        yield _source_hash(home), getattr(value, "__qualname__", "")  # a kernel's holds its key


def kernel_key(function: Callable[..., Any]) -> str:
    """Of the function's file, and the constants, kernels and classes that this file imports."""
    module = function.__module__
    taken = _describe(sys.modules[module], module.partition(".")[0], set())
    return hashlib.sha256(repr([_source_hash(module), *taken]).encode()).hexdigest()[:12]
