"""The user's mistakes. Any other exception is a fault of the program."""

import difflib
import errno
import re
from collections.abc import Iterable
from pathlib import Path

_NO_MEMORY = re.compile(
    "bad_alloc|bad allocation|(cannot|unable to) allocate|out of memory|OutOfMemory"
    "|failed to map segment",
    re.IGNORECASE,
)


class FragrulesError(Exception):
    """A mistake that the user can mend. `code` is stable; the wording is not."""

    def __init__(self, message: str, code: str = "usage") -> None:
        super().__init__(message)
        self.code = code


class ArgumentError(FragrulesError, TypeError):
    """A function was given a value of the wrong kind."""


class InputError(FragrulesError):
    """A file that cannot be read or written, with the place and the cause."""

    def __init__(
        self, path: Path | str, cause: str, line: int | None = None, code: str = "bad-input"
    ) -> None:
        super().__init__(f"{path}{'' if line is None else f':{line}'}: {cause}", code)
        self.path, self.cause, self.line = path, cause, line

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.path, self.cause, self.line, self.code)


class TextError(FragrulesError, ValueError):
    """A fault within one string, which the caller places in its file."""

    def __init__(
        self, message: str, code: str, hint: str = "", start: int = 0, length: int = 0
    ) -> None:
        super().__init__(message, code)
        self.message, self.hint, self.start, self.length = message, hint, start, length

    def __str__(self) -> str:
        return f"{self.message}; {self.hint}" if self.hint else self.message

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.message, self.code, self.hint, self.start, self.length)

    def shifted(self, by: int) -> "TextError":
        return TextError(self.message, self.code, self.hint, self.start + by, self.length)


def suggest(word: str, known: Iterable[str]) -> str:
    """A hint for a word that is not among the known ones."""
    by_lower = {name.lower(): name for name in sorted(known)}
    if close := difflib.get_close_matches(word.lower(), by_lower, n=1):
        return f"did you mean {by_lower[close[0]]}?"
    names = list(by_lower.values())
    if not names:
        return "none is defined"
    return f"choose from {', '.join(names[:12])}{', ...' if len(names) > 12 else ''}"


OUT_OF_MEMORY = (
    "the computer ran out of memory; close other programs, give fewer or smaller files at once, "
    "or lower --jobs"
)


def is_out_of_memory(error: BaseException | None) -> bool:
    """Libraries say it in several ways, and some wrap it in an error of their own."""
    if error is None:
        return False
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    said = not isinstance(error, FragrulesError) and _NO_MEMORY.search(str(error))
    return bool(said) or is_out_of_memory(error.__cause__ or error.__context__)


def explained(error: BaseException, otherwise: str) -> str:
    """What to tell the user of an error."""
    return OUT_OF_MEMORY if is_out_of_memory(error) else otherwise


def missing_extra(extra: str, purpose: str) -> FragrulesError:
    return FragrulesError(
        f'{purpose} needs the "{extra}" extra. In the fragrules source folder, run: '
        f'pip install ".[{extra}]"',
        "missing-extra",
    )
