"""Stand-ins for those parts of a result that are costly to rebuild, or that no file holds."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from fragrules.base.errors import InputError


class _Deferred:
    def __init__(self, make: Callable[[], Any]) -> None:
        self._make = make

    @cached_property
    def _value(self) -> Any:
        return self._make()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # pickle, numpy and notebooks probe for hooks
            raise AttributeError(name)
        return getattr(self._value, name)

    def __iter__(self) -> Iterator[Any]:
        yield from self._value

    def __len__(self) -> int:
        return len(self._value)

    def __getitem__(self, key: Any) -> Any:
        return self._value[key]


def deferred(make: Callable[..., Any], *arguments: Any) -> Any:
    """Acts as what `make` returns, which is called at the first use."""
    return _Deferred(partial(make, *arguments))


def _refuse(folder: Path, what: str) -> None:
    cause = f"a folder of results does not hold {what}; repeat the analysis to get that"
    raise InputError(folder, cause, code="not-stored")


def absent(folder: Path, what: str) -> Any:
    """Any use of it is refused, so that nothing is drawn or exported from half of the data."""
    return deferred(_refuse, folder, what)
