"""Array types, the kernel decorator, and range searches that several packages share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from fragrules.base.kernel_cache import skip_compiler_setup
from fragrules.base.kernel_key import kernel_key

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Records = NDArray[Any]

MOST_PAIRS = 1 << 19

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile with numba on first use. The plain function stays at `.py_func`."""
    import numba

    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        function.__qualname__ += f"_{kernel_key(function)}"  # numba names its cache files by this
        compiled = numba.njit(cache=True, **options)(function)
    except (OSError, RuntimeError):  # no source, or nowhere to keep a cache: compile each time
        return cast(_Function, numba.njit(**options)(function))
    skip_compiler_setup(compiled)
    return cast(_Function, compiled)


def record_type(**fields: str) -> np.dtype[Any]:
    """A record whose fields are attributes, in a kernel and in its plain function alike."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def offsets_of(counts: Ints | list[int]) -> Ints:
    offsets = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=offsets[1:])
    return offsets


def expand_ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every (i, j) with starts[i] <= j < stops[i]."""
    counts = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(starts)), counts)
    return owners, np.arange(len(owners)) + (starts - offsets_of(counts)[:-1])[owners]


def pairs_within(ordered: Floats, centres: Floats, widths: Floats | float) -> tuple[Ints, Ints]:
    """Every (i, j) with ordered[j] no further than widths[i] from centres[i]."""
    return expand_ranges(
        np.searchsorted(ordered, centres - widths, "left"),
        np.searchsorted(ordered, centres + widths, "right"),
    )


def _stretches(wanted_rt: Floats, pairs: int) -> list[Ints]:
    """Rows by stretch of time, each with a part of the `pairs` that agree in m/z alone."""
    by_time = np.argsort(wanted_rt, kind="stable")[: np.count_nonzero(~np.isnan(wanted_rt))]
    stretches = np.array_split(by_time, max(min(pairs // MOST_PAIRS, len(by_time)), 1))
    return [np.sort(rows) for rows in stretches if len(rows)] or [by_time]


def pairs_near(
    mz: Floats, rt: Floats, wanted_mz: Floats, wanted_rt: Floats, mz_width: Floats, rt_width: float
) -> tuple[Ints, Ints]:
    """Every (wanted, found) pair that agrees in both m/z and time, by `wanted` and then m/z."""
    order = np.argsort(mz, kind="stable")
    mz, rt, low, high = mz[order], rt[order], wanted_mz - mz_width, wanted_mz + mz_width
    starts, stops = np.searchsorted(mz, low, "left"), np.searchsorted(mz, high, "right")

    def close(wanted: Ints, found: Ints) -> tuple[Ints, Ints]:
        kept = np.abs(rt[found] - wanted_rt[wanted]) <= rt_width
        return wanted[kept], order[found[kept]]

    if (pairs := int(np.sum(stops - starts))) <= 2 * MOST_PAIRS:
        return close(*expand_ranges(starts, stops))
    # In a long run an m/z recurs so often that all its pairs would fill the memory.
    parts = []
    for rows in _stretches(wanted_rt, pairs):
        first, last = wanted_rt[rows].min(initial=np.inf), wanted_rt[rows].max(initial=-np.inf)
        own = np.flatnonzero((first - rt <= rt_width) & (rt - last <= rt_width))
        wanted, found = expand_ranges(*np.searchsorted(own, [starts[rows], stops[rows]]))
        parts.append(close(rows[wanted], own[found]))
    wanted, found = map(np.concatenate, zip(*parts, strict=True))
    by_wanted = np.argsort(wanted, kind="stable")
    return wanted[by_wanted], found[by_wanted]
