"""Retention windows that limit when a class is searched."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import InputError, suggest
from fragrules.io.library_csv import Library
from fragrules.io.retention_windows import Window


def known_as(library: Library) -> set[str]:
    """What a user may call a library: its class, its name, or its only entry."""
    only = library.names[0] if len(library.names) == 1 else ""
    return {library.group, library.name, only} - {""}


def check_windows(windows: Sequence[Window], known: set[str], path: Path) -> None:
    for window in windows:
        if window.group not in known:
            cause = f'no library has the class "{window.group}"; {suggest(window.group, known)}'
            raise InputError(path, cause, window.line)


class Windows:
    """A library without a window, and a feature without a time, are not limited."""

    def __init__(self, windows: Sequence[Window], libraries: Sequence[Library]) -> None:
        names = [known_as(library) for library in libraries] if windows else []
        own = [[(w.start, w.end) for w in windows if w.group in known] for known in names]
        self._spans = np.full((len(libraries), max([1, *map(len, own)]), 2), [-np.inf, np.inf])
        for library, spans in enumerate(own):
            if spans:
                self._spans[library] = np.resize(spans, self._spans.shape[1:])

    def allow(self, libraries: Ints, rt: Floats) -> Bools:
        spans, times = self._spans[libraries], rt[:, None]
        outside = (times < spans[..., 0]) | (times > spans[..., 1])
        return np.asarray(~outside.all(axis=1))
