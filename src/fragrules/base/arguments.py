"""What all public functions do with their arguments: check them, and take DataFrames for tables."""

import functools
import inspect
import os
import reprlib
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from fragrules.base.errors import ArgumentError, suggest
from fragrules.base.held import Held, as_polars, hold, is_frame

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")

_NO_TABLES = (
    "config", "folder", "store", "rules", "baseline", "model", "path", "paths", "runs",
    "artifact_rules", "in_source_rules", "fragmentation",
)  # fmt: skip
_PATH_KEYWORDS = ("config", "in_source_rules")
"""Among the further keywords, which models check, these are opened before a model sees them."""
_WORDS: dict[object, str] = {
    Path: "a path", str: "text", float: "a number", int: "a whole number",
    Sequence: "a list of them", Mapping: "a dictionary", Callable: "a function",
}  # fmt: skip


def _kinds(annotation: Any) -> dict[Any, tuple[Any, ...]]:
    """Each type of a union, with the types of its items."""
    is_union = get_origin(annotation) in (Union, UnionType)
    members = get_args(annotation) if is_union else (annotation,)
    return {get_origin(own) or own: get_args(own) for own in members}


def _refusal(name: str, value: object, kinds: Iterable[Any]) -> ArgumentError:
    named = [
        kind for kind in kinds if kind is not NoneType and (kind, True) != (str, Path in kinds)
    ]
    wanted = " or ".join(_WORDS.get(kind) or f"a {kind.__name__}" for kind in named)
    is_plain = value is None or isinstance(value, str | bytes | Real)
    given = reprlib.repr(value) if is_plain else f"a {type(value).__name__}"
    return ArgumentError(f"{name} must be {wanted}, not {given}")


def _as_number(value: Any, kinds: Mapping[Any, object]) -> Any:
    """None if it is not one."""
    try:
        number = float(value)
    except (TypeError, ValueError):
        return None
    if float in kinds:
        return value if isinstance(value, int | float) else number
    return int(number) if number.is_integer() else None


def _accepted(name: str, value: Any, annotation: Any, held: list[Held]) -> Any:
    """The value as the function expects it."""
    kinds = _kinds(annotation)
    if Any in kinds or bool in kinds or not all(isinstance(kind, type) for kind in kinds):
        return value
    if is_frame(value) and Path in kinds and name not in _NO_TABLES:
        if any(kind.__name__ == "DataFrame" for kind in kinds):
            return as_polars(value)
        held.append(hold(value, name))
        return held[-1].path
    if isinstance(value, tuple(kind for kind in kinds if kind is not Sequence)):
        return value
    if isinstance(value, os.PathLike) and Path in kinds:
        return Path(value)
    if (float in kinds or int in kinds) and (number := _as_number(value, kinds)) is not None:
        return number
    if Sequence in kinds and isinstance(value, str) and str in kinds[Sequence]:
        return [value]
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    if Sequence in kinds and is_list and not is_frame(value):
        return [_accepted(name, item, kinds[Sequence][0], held) for item in value]
    if tuple in kinds and is_list and len(items := tuple(value)) == len(kinds[tuple]):
        pairs = zip(items, kinds[tuple], strict=True)
        return tuple(_accepted(name, item, kind, held) for item, kind in pairs)
    if Mapping in kinds and hasattr(value, "items"):
        return dict(value.items())
    raise _refusal(name, value, kinds)


def _further(name: str, value: Any, held: list[Held]) -> Any:
    is_file = is_frame(value) or name in _PATH_KEYWORDS
    return _accepted(name, value, str | Path | None, held) if is_file else value


def _bound(
    name: str, signature: inspect.Signature, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> inspect.BoundArguments:
    try:
        return signature.bind(*arguments, **keywords)
    except TypeError as error:
        unknown = [key for key in keywords if key not in signature.parameters]
        is_unknown = unknown and "unexpected" in str(error)
        hint = f"; {suggest(unknown[0], signature.parameters)}" if is_unknown else ""
        raise ArgumentError(f"{name}(): {error}{hint}") from None


def _has_default(parameter: inspect.Parameter) -> bool:
    """For a switch, None means off."""
    return parameter.default is not parameter.empty and parameter.default is not True


def public(function: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Checks arguments against their annotations. None stands for an argument's default."""
    signature = inspect.signature(function)

    @functools.wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Returned:
        bound = _bound(function.__qualname__, signature, arguments, keywords)
        held: list[Held] = []
        for name, value in bound.arguments.items():
            parameter = signature.parameters[name]
            if parameter.kind is parameter.VAR_KEYWORD:
                value = {key: _further(key, own, held) for key, own in value.items()}
            elif value is None and _has_default(parameter):
                value = parameter.default
            elif parameter.annotation is not parameter.empty:
                value = _accepted(name, value, parameter.annotation, held)
            bound.arguments[name] = value
        returned = function(*bound.args, **bound.kwargs)
        # A study reads its tables again in later steps, and a result's record may be repeated.
        owner = bound.arguments.get("self", returned)
        if held and hasattr(owner, "__weakref__"):
            weakref.finalize(owner, held.clear)
        return returned

    return call
