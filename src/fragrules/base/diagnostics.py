"""Problems in rule files, with their places."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Literal, NamedTuple

from fragrules.base.errors import FragrulesError


class Place(NamedTuple):
    file: str
    line: int = 1
    column: int = 1
    length: int = 1
    source: str = ""
    """The text of the line."""


@dataclass(frozen=True, order=True)
class Diagnostic:
    """One problem in a rule file. `str()` shows it as a compiler would."""

    file: str
    line: int
    column: int
    severity: Literal["error", "warning"]
    code: str
    message: str
    hint: str
    length: int = 1
    source: str = ""

    def to_dict(self) -> dict[str, object]:
        return asdict(self)

    def __str__(self) -> str:
        head = (
            f"{self.file}:{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"
        )
        if not self.source:
            return f"{head}\n      {self.hint}" if self.hint else head
        carets = "^" * max(1, min(self.length, len(self.source) - self.column + 1))
        pointer = f"{' ' * (self.column - 1)}{carets} {self.hint}".rstrip()
        return f"{head}\n{self.line:5} | {self.source}\n      | {pointer}"


def problem(
    place: Place,
    code: str,
    message: str,
    hint: str,
    severity: Literal["error", "warning"] = "error",
) -> Diagnostic:
    file, line, column, length, source = place
    return Diagnostic(file, line, column, severity, code, message, hint, length, source[:300])


class RuleError(FragrulesError):
    """Rule or settings files with errors, all of which are in `diagnostics`."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__("\n".join(map(str, diagnostics)), "bad-rules")
        self.diagnostics = list(diagnostics)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.diagnostics,)
