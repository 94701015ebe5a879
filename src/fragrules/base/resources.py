"""Where the shipped grammar and rules are: inside a wheel, or beside a checkout's source."""

from functools import cache
from pathlib import Path

from fragrules.base.digests import files_digest

_PACKAGE = Path(__file__).resolve().parents[1]
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parents[1]

GRAMMAR = _DATA / "grammar"
RULES = _DATA / "rules"


@cache
def code_digest() -> str:
    """Changes with any edit of the source, which the version does not."""
    return files_digest(sorted(_PACKAGE.rglob("*.py")))


@cache
def shipped_digest() -> str:
    """Of the grammar and all shipped rules and data."""
    return files_digest(
        sorted([*GRAMMAR.glob("*.lark"), *RULES.rglob("*.yaml"), *RULES.rglob("*.json")])
    )
