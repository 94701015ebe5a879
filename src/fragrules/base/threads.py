"""Runs kernels, which release the GIL, on several cores. Results keep their order."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_In = TypeVar("_In")
_Out = TypeVar("_Out")

MAX_THREADS = 8


def thread_count() -> int:
    stated = os.environ.get("FRAGRULES_THREADS", "")
    return max(int(stated), 1) if stated.isdecimal() else min(os.cpu_count() or 1, MAX_THREADS)


def in_threads(
    task: Callable[[_In], _Out],
    items: Sequence[_In],
    advance: Callable[[float], None] | None = None,
) -> list[_Out]:
    """`advance` gets the share that is done; if it raises, waiting tasks are dropped."""
    results = []
    pool = ThreadPoolExecutor(thread_count())
    try:
        for result in (pool.map if len(items) > 1 else map)(task, items):
            results.append(result)
            if advance:
                advance(len(results) / len(items))
    finally:
        pool.shutdown(cancel_futures=True)
    return results
