"""For a large run, has Linux's allocators give freed memory back at once.

That lowers the peak by a third and costs a sixth in time, so small runs are spared it.
"""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

LARGE_RUN = 500 << 20
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
"""glibc's numbers for these options."""


def be_frugal_if_large(inputs: Sequence[Path]) -> None:
    """Must come before polars is imported, which reads the option of its own allocator then."""
    with suppress(OSError, AttributeError):
        if sys.platform != "linux" or all(path.stat().st_size < LARGE_RUN for path in inputs):
            return
        import ctypes

        os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:0,muzzy_decay_ms:0")
        set_option = ctypes.CDLL(None).mallopt
        set_option(_TRIM_THRESHOLD, 4_000_000)
        set_option(_MMAP_THRESHOLD, 500_000)
        set_option(_ARENA_MAX, 1)
