"""Binds located YAML to a pydantic model, turning every fault into a placed diagnostic."""

import typing
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
)
from pydantic_core import ErrorDetails

from fragrules.base.diagnostics import Diagnostic, RuleError, problem
from fragrules.base.errors import FragrulesError, TextError, suggest
from fragrules.base.located import Fields, place_of, read_yaml

FORMAT = 1


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )


_Model = TypeVar("_Model", bound=BaseModel)


def _known_format(version: int) -> int:
    if version != FORMAT:
        hint = f"this release reads format {FORMAT}; a later format needs a later fragrules"
        raise TextError(f"format {version} is unknown", "unknown-format", hint)
    return version


FormatVersion = Annotated[int, AfterValidator(_known_format)]


class Parsed:
    """Marks a field that is written as text and held as what `parse` makes of it."""

    def __init__(self, parse: Callable[[str], Any]) -> None:
        self.parse = parse

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        def validate(value: Any) -> Any:
            if value is None or isinstance(value, dict | list):
                hint = "put it in quotes if it starts with [ or {, or holds a colon and a space"
                raise TextError("text is needed here", "bad-value", hint)
            return self.parse(str(value).strip())

        schema = WithJsonSchema({"type": ["string", "number"]})
        return handler.generate_schema(
            Annotated[Any, PlainValidator(validate), PlainSerializer(str), schema]
        )


def as_list(value: Any) -> Any:
    """Lets a lone item stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


Name = Annotated[str, Parsed(str)]
Names = Annotated[tuple[Name, ...], BeforeValidator(as_list)]


def _keys_at(model: Any, path: Sequence[str | int]) -> list[str]:
    def inner(annotation: Any) -> Any:
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return annotation
        return next(filter(None, map(inner, typing.get_args(annotation))), None)

    def fields(model: Any) -> dict[str, Any]:
        return {field.alias or name: field for name, field in model.model_fields.items()}

    for step in path:
        if isinstance(step, str) and step in fields(model):
            model = inner(fields(model)[step].annotation) or model
    return list(fields(model))


_HINTS = {
    "greater_than": "it must be above {gt}",
    "greater_than_equal": "it must be {ge} or more",
    "less_than": "it must be below {lt}",
    "less_than_equal": "it must be {le} or less",
    "multiple_of": "it must be a multiple of {multiple_of}",
    "finite_number": "it must be a finite number",
    "missing": "the list needs more items",
    "too_short": "the list needs at least {min_length}",
    "too_long": "there can be at most {max_length} {items}",
    "string_too_short": "it must not be empty",
    "string_too_long": "write at most {max_length} characters",
    "string_pattern_mismatch": "it must have the form {pattern}",
    "literal_error": "choose from {expected}",
    "enum": "choose from {expected}",
    "value_error": "{error}",
    "assertion_error": "{error}",
}
_KINDS = {
    "int": "a whole number", "float": "a number", "bool": "true or false", "string": "text",
    "tuple": "a list", "list": "a list", "set": "a list", "dict": "keys and values",
    "model": "keys and values", "path": "a path",
}  # fmt: skip


def _hint(error: ErrorDetails, key: str) -> str:
    if error["type"] in _HINTS:
        context = error.get("ctx", {}).items()
        values = {k: f"{v:g}" if isinstance(v, float) else str(v) for k, v in context}
        if "expected" in values:
            values["expected"] = values["expected"].replace("'", "").replace(" or ", ", ")
        return _HINTS[error["type"]].format(**values, items=key if key[-1:] == "s" else "items")
    kind = _KINDS.get(error["type"].split("_")[0])
    return f"write {kind}" if kind else "this is not the kind of value that belongs here"


def describe(model: type[BaseModel], error: ErrorDetails) -> TextError:
    """One of pydantic's errors in our words."""
    path = error["loc"]
    key = next((step for step in reversed(path) if isinstance(step, str)), "")
    if isinstance(cause := error.get("ctx", {}).get("error"), TextError):
        return cause
    if error["type"] == "extra_forbidden":
        hint = suggest(key, _keys_at(model, path[:-1]))
        return TextError(f'unknown key "{key}"', "unknown-key", hint)
    if error["type"] == "missing" and isinstance(path[-1], str):
        return TextError(f'the key "{key}" is missing', "missing-key", f"add {key}:")
    return TextError(
        f'bad value for "{key}"' if key else "bad value", "bad-value", _hint(error, key)
    )


def _drop(root: Any, path: Sequence[str | int], doomed: list[tuple[Any, Any]]) -> None:
    holder = None
    for step in path:
        in_list = isinstance(root, list) and isinstance(step, int) and step < len(root)
        if in_list or (isinstance(root, dict) and step in root):
            holder, root = (root, step), root[step]
    if holder and not any(holder[0] is seen and holder[1] == step for seen, step in doomed):
        doomed.append(holder)


def _first_causes(errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """A list whose items failed is also reported as too short, which is no news."""
    inside = {error["loc"][:depth] for error in errors for depth in range(len(error["loc"]))}
    return [e for e in errors if not (e["type"] == "too_short" and e["loc"] in inside)]


def bind(model: type[_Model], root: Fields, problems: list[Diagnostic]) -> _Model | None:
    """Validate `root`. Faulty parts are reported and cut out, so the rest can still be checked."""
    for attempt in range(5):
        try:
            return model.model_validate(root)
        except ValidationError as failure:
            doomed: list[tuple[Any, Any]] = []
            for error in _first_causes(failure.errors()):
                if attempt == 0:
                    problems.append(_diagnostic(model, root, error))
                _drop(root, error["loc"], doomed)
            for holder, step in sorted(doomed, key=lambda d: d[1] if isinstance(d[1], int) else 0)[
                ::-1
            ]:
                del holder[step]
    return None


def _diagnostic(model: type[BaseModel], root: Fields, error: ErrorDetails) -> Diagnostic:
    fault = describe(model, error)
    path = error["loc"]
    place = place_of(root, path, key=fault.code == "unknown-key" or "[key]" in path)
    if fault.length:
        place = place._replace(column=place.column + fault.start, length=fault.length)
    return problem(place, fault.code, fault.message, fault.hint)


def load_model(model: type[_Model], path: Path) -> _Model:
    """Read a YAML file as a model, or raise with all of its faults."""
    problems: list[Diagnostic] = []
    root = read_yaml(path, problems)
    loaded = None if root is None else bind(model, root, problems)
    if problems or loaded is None:
        raise RuleError(sorted(problems))
    return loaded


def validated(model: type[_Model], values: Mapping[str, Any]) -> _Model:
    """Values that are None are left at their defaults."""
    try:
        return model.model_validate({k: v for k, v in values.items() if v is not None})
    except ValidationError as failure:
        error = failure.errors()[0]
        raise FragrulesError(
            f"{error['loc'][0]}: {describe(model, error)}", "bad-setting"
        ) from None
