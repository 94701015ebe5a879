"""How long steps tell their caller where they are."""

from collections.abc import Callable

Progress = Callable[[str, float | None], None]
"""Called with a step's name and the share done, if known. Raising from it cancels the work."""


def silent(step: str, done: float | None) -> None:
    """Shows nothing."""
