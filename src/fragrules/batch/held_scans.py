"""Holds survey scans on disk from peak finding to gap filling, which saves reading a run twice."""

import shutil
from contextlib import suppress
from pathlib import Path

import numpy as np

from fragrules.model.scans import Scans

MOST_BYTES = 8 << 30
"""For a whole study, and never more than is then left free. Further runs are read again."""
_ARRAYS = ("rt", "offsets", "mz", "intensity", "precursor", "energy")


def hold(scans: Scans, path: Path) -> None:
    with suppress(OSError):
        size = sum(own.stat().st_size for own in path.parent.iterdir()) + 12 * len(scans.mz)
        if size <= min(MOST_BYTES, shutil.disk_usage(path.parent).free // 2):
            with path.with_suffix(".draft").open("wb") as file:
                for name in _ARRAYS:
                    np.save(file, getattr(scans, name))
            path.with_suffix(".draft").replace(path)


def held(path: Path) -> Scans | None:
    """Without their names and mobilities."""
    with suppress(OSError), path.open("rb") as file:
        return Scans(**{name: np.load(file) for name in _ARRAYS})
    return None
