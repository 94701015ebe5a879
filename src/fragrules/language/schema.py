"""The JSON Schema of class files, for completion in editors.

`python -m fragrules.language.schema` rewrites grammar/class.schema.json.
"""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from fragrules.base.resources import GRAMMAR
from fragrules.language.model import ClassFile

SCHEMA_FILE = GRAMMAR / "class.schema.json"

_TEXT = {"type": ["string", "number"]}
_USE = {"type": "string", "description": "Inserts a part; keys beside it replace the part's own."}
_PART = {"type": "object", "properties": {"use": _USE}, "required": ["use"]}
# What a bare string or list may stand for, which the models accept before validating.
_SHORTHANDS: dict[str, list[Any]] = {
    "Condition": [_TEXT],
    "PositionRule": [_TEXT],
    "ChainList": [_TEXT, {"type": "array", "items": _TEXT}],
}


class _WithoutDefaults(GenerateJsonSchema):
    def default_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])


def _loosened(node: Any) -> Any:
    """Wherever a list or a mapping stands, so may a part; a lone item may stand for a list."""
    if isinstance(node, list):
        return [_loosened(item) for item in node]
    if not isinstance(node, dict):
        return node
    node = {key: _loosened(value) for key, value in node.items()}
    if isinstance(node.get("title"), str):
        del node["title"]
    if node.get("type") == "array":
        return {"anyOf": [node, node["items"], _PART]}
    if node.get("type") == "object" and "propertyNames" in node:
        return {"anyOf": [node, _PART]}
    return node


def class_schema() -> dict[str, Any]:
    schema: dict[str, Any] = _loosened(
        ClassFile.model_json_schema(schema_generator=_WithoutDefaults)
    )
    for name, model in schema["$defs"].items():
        model["properties"]["use"] = _USE
        if required := model.pop("required", None):
            model["anyOf"] = [{"required": required}, {"required": ["use"]}]
        if name in _SHORTHANDS:
            schema["$defs"][name] = {"anyOf": [model, *_SHORTHANDS[name]]}
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, "title": "A fragrules class file", **schema}


if __name__ == "__main__":
    SCHEMA_FILE.write_text(json.dumps(class_schema(), indent=2) + "\n", "utf-8", newline="\n")
