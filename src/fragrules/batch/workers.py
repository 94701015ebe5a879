"""Runs one task for each run: in this process, in local processes, or on a dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from fragrules.base.errors import FragrulesError, InputError, explained, missing_extra
from fragrules.base.threads import thread_count, thread_limits
from fragrules.base.version import __version__

ATTEMPTS = 3
CONNECT_SECONDS = 15
BYTES_PER_JOB = 150 << 20
"""Of runs. A process takes about as long to start as to work through these."""
WORKER_BYTES, MOST_BYTES = 400 << 20, 6 << 30
USUAL_PACKING = 3

Task = Callable[[], Any]


class Failure(NamedTuple):
    cause: str


_LOST = "each worker that took it was lost; it may be damaged, or need more memory"


def attempt(task: Task, version: str = __version__) -> Any:
    """One run's fault must not end the study, so it is returned."""
    if version != __version__:
        return Failure(f"a worker has fragrules {__version__}, and needs {version}")
    try:
        return task()
    except FragrulesError as error:
        return Failure(explained(error, str(error)))
    except OSError as error:
        unread = InputError(error.filename or "a file", error.strerror or str(error))
        return Failure(explained(error, str(unread)))
    except Exception as error:
        fault = f"fragrules failed on it with {type(error).__name__}: {error}"
        return Failure(explained(error, fault))


class Workers(Protocol):
    def run(self, tasks: Sequence[Task]) -> Iterator[tuple[int, Any]]:
        """Each task's index and its result or `Failure`, as they finish."""

    def close(self) -> None:
        """Let go of processes and connections."""


class InProcess:
    def run(self, tasks: Sequence[Task]) -> Iterator[tuple[int, Any]]:
        return enumerate(map(attempt, tasks))

    def close(self) -> None:
        """Nothing is held."""


@contextmanager
def _inherited(environment: dict[str, str]) -> Iterator[None]:
    """For processes that start within. They import polars before any code of ours runs in them."""
    before = {name: os.environ[name] for name in environment if name in os.environ}
    os.environ.update(environment)
    try:
        yield
    finally:
        for name in environment:
            del os.environ[name]
        os.environ.update(before)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


class Processes:
    """Each process is a pool of its own, so that its death costs only its own task."""

    def __init__(self, jobs: int) -> None:
        self._threads = max(thread_count() // jobs, 1)
        self._pools = [self._new_pool() for _ in range(jobs)]

    def _new_pool(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("spawn")
        return ProcessPoolExecutor(1, context, _start_worker)

    def _submit(self, slot: int, task: Task) -> Future[Any]:
        with _inherited(thread_limits(self._threads)):  # a pool starts its process with a task
            try:
                return self._pools[slot].submit(attempt, task)
            except BrokenProcessPool:
                self._pools[slot].shutdown()
                self._pools[slot] = self._new_pool()
                return self._pools[slot].submit(attempt, task)

    def run(self, tasks: Sequence[Task]) -> Iterator[tuple[int, Any]]:
        waiting, idle = deque(range(len(tasks))), deque(range(len(self._pools)))
        busy: dict[Future[Any], tuple[int, int]] = {}
        losses = Counter[int]()
        while waiting or busy:
            while waiting and idle:
                slot, index = idle.popleft(), waiting.popleft()
                busy[self._submit(slot, tasks[index])] = slot, index
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                slot, index = busy.pop(future)
                idle.append(slot)
                if not isinstance(future.exception(), BrokenProcessPool):
                    yield index, future.result()
                    continue
                losses[index] += 1
                if losses[index] < ATTEMPTS:
                    waiting.append(index)
                else:
                    yield index, Failure(_LOST)

    def close(self) -> None:
        # Processes take a while to end; they do so side by side.
        closing = [threading.Thread(target=pool.shutdown) for pool in self._pools]
        for thread in closing:
            thread.start()
        for thread in closing:
            thread.join()


class Cluster:
    """The scheduler itself gives a lost worker's tasks to another."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise missing_extra("cluster", "--scheduler") from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            cause = f"no dask scheduler answers at {address}: {error}"
            raise FragrulesError(cause, "no-scheduler") from None

    def run(self, tasks: Sequence[Task]) -> Iterator[tuple[int, Any]]:
        from distributed import KilledWorker, as_completed

        futures = [self._client.submit(attempt, task, __version__, pure=False) for task in tasks]
        indices = {future.key: index for index, future in enumerate(futures)}
        for future in as_completed(futures, loop=self._client.loop):
            try:
                outcome = future.result()
            except KilledWorker:
                outcome = Failure(_LOST)
            except Exception as error:
                cause = f"the cluster failed ({type(error).__name__}: {error})"
                raise FragrulesError(f"{cause}; the same command resumes", "no-scheduler") from None
            yield indices[future.key], outcome

    def close(self) -> None:
        self._client.close()


def fitting_jobs(runs: Sequence[Path]) -> int:
    """As many as pay for their start, and as an ordinary laptop has memory for."""
    sizes = [
        run.stat().st_size * (USUAL_PACKING if run.suffix.lower() == ".gz" else 1)
        for run in runs
        if run.is_file()
    ]
    each = WORKER_BYTES + 2 * max(sizes, default=0)
    return max(min(thread_count(), len(sizes), sum(sizes) // BYTES_PER_JOB, MOST_BYTES // each), 1)


def start_workers(jobs: int, scheduler: str | None) -> Workers:
    if jobs < 1:
        raise FragrulesError(f"jobs must be at least 1, not {jobs}", "bad-setting")
    if scheduler and jobs > 1:
        raise FragrulesError("give --jobs or --scheduler, not both", "bad-setting")
    if scheduler:
        return Cluster(scheduler)
    return Processes(jobs) if jobs > 1 else InProcess()
