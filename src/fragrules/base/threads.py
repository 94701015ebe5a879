"""Runs kernels, which release the GIL, on several cores. Results keep their order."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Thread
from typing import TypeVar

_In = TypeVar("_In")
_Out = TypeVar("_Out")

MAX_THREADS = 8


def thread_count() -> int:
    stated = os.environ.get("FRAGRULES_THREADS", "")
    if stated.isdecimal():
        return max(int(stated), 1)
    # A cluster's job may use only some of its machine's cores.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_THREADS)


def thread_limits(threads: int) -> dict[str, str]:
    """The environment that holds a process to so many. Libraries read it when they are imported."""
    names = ("FRAGRULES_THREADS", "POLARS_MAX_THREADS", "OMP_NUM_THREADS")
    return dict.fromkeys(names, str(threads)) | {"OPENBLAS_NUM_THREADS": "1"}


def meanwhile(task: Callable[[], _Out]) -> Callable[[], _Out]:
    """Starts a task on a thread that no error waits for. What is returned gives its result."""
    if thread_count() == 1:
        return task
    outcome = Future[_Out]()

    def run() -> None:
        try:
            outcome.set_result(task())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    return outcome.result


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
