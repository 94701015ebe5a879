"""Reads a run in a second process while the first still imports its libraries.

Both are Python, so a thread would gain nothing. The scans come back in blocks through a pipe.
"""

import atexit
import os
import pickle
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from fragrules.model.notes import Notes

if TYPE_CHECKING:
    from fragrules.model.scans import Scan

BLOCK_POINTS = 500_000
_POINTS = 3
"""Where `mz` and `intensity` stand among the fields of a `Scan`."""

_started: "dict[Path, subprocess.Popen[bytes]]" = {}


class NotReadAhead(Exception):
    """The caller must read the run itself, and meets any real error there."""


def read_ahead(path: Path) -> None:
    """Start on a file. The next `scans_read_ahead` of it takes the result."""
    command = [sys.executable, "-P", "-m", __name__, os.path.abspath(path)]
    quiet = subprocess.DEVNULL
    with suppress(OSError):
        process = subprocess.Popen(command, stdin=quiet, stdout=subprocess.PIPE, stderr=quiet)
        atexit.register(process.kill)  # an early error must not leave it reading
        _started[path] = process


def _block(placed: "list[tuple[int, Scan]]") -> tuple[Any, ...]:
    """Two long arrays are much faster to load than two for each scan."""
    import numpy as np

    headers = [(place, len(scan.mz), scan[:_POINTS], scan[_POINTS + 2 :]) for place, scan in placed]
    mz = np.concatenate([scan.mz for _, scan in placed])
    return headers, mz, np.concatenate([scan.intensity for _, scan in placed])


def _messages(path: Path) -> Iterator[object]:
    """Blocks of like scans, so that each kind can be freed alone; then the notes."""
    from fragrules.io.scan_stream import stream_scans

    notes, points = Notes(), Counter[object]()
    waiting: dict[object, list[tuple[int, Scan]]] = {}
    for place, scan in stream_scans(path, notes):
        kind = scan.level, scan.analyser
        waiting.setdefault(kind, []).append((place, scan))
        points[kind] += len(scan.mz)
        if points[kind] >= BLOCK_POINTS:
            yield _block(waiting.pop(kind))
            del points[kind]
    yield from map(_block, waiting.values())
    yield notes


def _send(path: Path, pipe: IO[bytes]) -> None:
    def write(message: object) -> None:
        try:
            pickle.dump(message, pipe, protocol=5)
            pipe.flush()
        except BaseException:
            os._exit(1)  # the command is gone, or would get a run with a hole

    with ThreadPoolExecutor(1) as writer:  # the reading goes on while nobody empties the pipe
        for message in _messages(path):
            writer.submit(write, message)


def scans_read_ahead(path: Path, notes: Notes) -> "Iterator[tuple[int, Scan]]":
    """As `stream_scans`. Raises `NotReadAhead`, also midway."""
    from fragrules.model.scans import Scan

    if not ((process := _started.pop(path, None)) and process.stdout):
        raise NotReadAhead
    with process:
        while True:
            try:
                message = pickle.load(process.stdout)
            except (EOFError, pickle.UnpicklingError):
                raise NotReadAhead from None
            if isinstance(message, Notes):
                break
            (headers, mz, intensity), start = message, 0
            for place, count, before, after in headers:
                points = mz[start : start + count], intensity[start : start + count]
                yield place, Scan._make(before + points + after)
                start += count
    notes.info += message.info
    notes.warnings += message.warnings


if __name__ == "__main__":
    _send(Path(sys.argv[1]), sys.stdout.buffer)
    os._exit(0)
