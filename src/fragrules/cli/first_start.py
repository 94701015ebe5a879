"""Compiles all kernels in one announced step, so that none holds up a later one."""

from collections.abc import Callable
from contextvars import Context
from functools import cache

from fragrules.base.progress import Progress


def cache_marker() -> Callable[[], None]:
    """An empty kernel, whose cache comes and goes with that of the others."""
    from fragrules.base.arrays import kernel
    from fragrules.base.resources import code_digest

    def marker() -> None:
        """Does nothing."""

    marker.__qualname__ = f"marker_{code_digest()[:12]}"
    return kernel(marker)


def compile_if_first(progress: Progress) -> None:
    marker = cache_marker()
    marker()
    if marker.stats.cache_path and not marker.stats.cache_hits:  # type: ignore[attr-defined]
        from fragrules.simulation.warm_up import warm_up

        progress("Compiling kernels", None)
        Context().run(warm_up)  # so that the user's record does not list its files


def compiling_before_reading(progress: Progress) -> Progress:
    """Not sooner, since a mistake in the settings or rules must not wait for the compiler."""
    compile_once = cache(lambda: compile_if_first(progress))

    def step(name: str, done: float | None) -> None:
        if name.startswith("Reading"):
            compile_once()
        progress(name, done)

    return step
