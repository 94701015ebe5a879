"""Loads a cached kernel without setting up numba's compiler, which takes a third of a second.

numba has no public way to do so. A release that is not known here takes the usual way.
"""

from contextlib import suppress
from typing import Any

KNOWN_RELEASES = ((0, 62), (0, 68))
"""The first and last with which the tests have passed."""


def skip_compiler_setup(dispatcher: Any) -> None:
    import numba

    if not KNOWN_RELEASES[0] <= tuple(numba.version_info.short) <= KNOWN_RELEASES[1]:
        return
    with suppress(AttributeError, ImportError):
        from numba.core.runtime import rtsys

        cache = dispatcher._cache  # noqa: SLF001
        usual, bare = cache.load_overload, cache._load_overload  # noqa: SLF001

        def load_overload(signature: Any, context: Any) -> Any:
            with suppress(Exception):
                rtsys.initialize(context)  # the allocator, which compiled code links to
                return bare(signature, context)
            return usual(signature, context)

        cache.load_overload = load_overload
