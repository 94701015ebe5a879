"""Lets a command read its first run while it still imports the library and loads the rules."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.base.threads import thread_count
from fragrules.io.formats import detect_format


def start_reading(inputs: Sequence[Path] | None) -> None:
    with contextlib.suppress(InputError):  # the library reports it, in its usual order
        if inputs and thread_count() > 1 and detect_format(inputs[0]) in ("mzml", "mzxml"):
            from fragrules.io.read_ahead import read_ahead

            read_ahead(inputs[0])
