"""Reads a run in a second process while the first still imports its libraries.

Both are Python, so a thread would gain nothing. The scans come back through a temporary file.
Whatever goes wrong on this way, the caller reads the run itself, and meets any real error there.
"""

import atexit
import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING

from fragrules.model.notes import Notes

if TYPE_CHECKING:
    from fragrules.model.scans import Scan

BLOCK_POINTS = 1 << 20
_POINTS = 3
"""Where `mz` and `intensity` stand among the fields of a `Scan`."""

_started: "dict[Path, tuple[subprocess.Popen[bytes], IO[bytes]]]" = {}


def read_ahead(path: Path) -> None:
    """Start on a file. The next `scans_read_ahead` of it takes the result."""
    with suppress(OSError), ExitStack() as undo:
        spool = undo.enter_context(tempfile.TemporaryFile())
        command = [sys.executable, "-P", "-m", __name__, os.path.abspath(path)]
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(command, stdin=quiet, stdout=spool, stderr=quiet)
        atexit.register(process.kill)  # an early error must not leave it reading
        _started[path] = process, spool
        undo.pop_all()


def _write_block(placed: "list[tuple[int, Scan]]", spool: IO[bytes]) -> None:
    """Two long arrays are much faster to load than two for each scan."""
    import numpy as np

    headers = [(place, len(scan.mz), scan[:_POINTS], scan[_POINTS + 2 :]) for place, scan in placed]
    mz = np.concatenate([scan.mz for _, scan in placed])
    intensity = np.concatenate([scan.intensity for _, scan in placed])
    pickle.dump((headers, mz, intensity), spool, protocol=5)


def _write_run(path: Path, spool: IO[bytes]) -> None:
    """Blocks of one MS level each, so that survey scans can be freed alone; then the notes."""
    from fragrules.io.scan_stream import stream_scans

    notes, points = Notes(), {1: 0, 2: 0}
    waiting: dict[int, list[tuple[int, Scan]]] = {1: [], 2: []}
    for place, scan in stream_scans(path, notes):
        waiting[scan.level].append((place, scan))
        points[scan.level] += len(scan.mz)
        if points[scan.level] >= BLOCK_POINTS:
            _write_block(waiting[scan.level], spool)
            waiting[scan.level], points[scan.level] = [], 0
    for placed in filter(None, waiting.values()):
        _write_block(placed, spool)
    pickle.dump(notes, spool)


def scans_read_ahead(path: Path, notes: Notes) -> "list[tuple[int, Scan]] | None":
    """As `stream_scans`. None if the file was not read ahead, or that failed."""
    from fragrules.model.scans import Scan

    if path not in _started:
        return None
    process, spool = _started.pop(path)
    placed = []
    with spool:
        if process.wait():
            return None
        spool.seek(0)
        while not isinstance(block := pickle.load(spool), Notes):
            headers, mz, intensity = block
            start = 0
            for place, count, before, after in headers:
                points = mz[start : start + count], intensity[start : start + count]
                placed.append((place, Scan._make(before + points + after)))
                start += count
    notes.info += block.info
    notes.warnings += block.warnings
    return placed


if __name__ == "__main__":
    _write_run(Path(sys.argv[1]), sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)
