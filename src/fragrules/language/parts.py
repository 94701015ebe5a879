"""Writes out `use: NAME`, so that what classes share is written once."""

from collections.abc import Mapping
from typing import Any

from fragrules.base.diagnostics import Diagnostic, RuleError, problem
from fragrules.base.errors import suggest
from fragrules.base.located import MAX_DEPTH, MAX_NODES, Fields, Items, placed


class _Expander:
    def __init__(self, parts: Mapping[str, Any], problems: list[Diagnostic]) -> None:
        self.parts, self.problems = parts, problems
        self.size = 0

    def expand(self, node: Any, depth: int) -> Any:
        self.size += 1
        if not isinstance(node, Fields | Items):
            return node
        if depth > 2 * MAX_DEPTH or self.size > MAX_NODES:
            hint = "does a part use itself?"
            raise RuleError([problem(node.place, "limit", "the parts never end", hint)])
        return self.items(node, depth) if isinstance(node, Items) else self.fields(node, depth)

    def items(self, node: Items, depth: int) -> Any:
        items = placed(Items(), node.place)
        for item in node:
            expanded = self.expand(item, depth + 1)
            spliced = isinstance(item, Fields) and isinstance(expanded, Items)
            items.extend(expanded if spliced else [expanded])
        return items

    def fields(self, node: Fields, depth: int) -> Any:
        own = {key: self.expand(value, depth + 1) for key, value in node.items() if key != "use"}
        if "use" not in node:
            return placed(Fields(own), node.place)
        name = node["use"]
        if not isinstance(name, str) or name not in self.parts:
            place, hint = getattr(name, "place", node.place), suggest(str(name), self.parts)
            self.problems.append(problem(place, "unknown-part", f'no part is named "{name}"', hint))
            return placed(Fields(own) if own else Items(), node.place)
        part = self.expand(self.parts[name], depth + 1)
        if isinstance(part, Fields):
            return placed(Fields({**part, **own}), node.place)
        if own:
            message, hint = f'the part "{name}" has no keys to add to', "leave use: on its own"
            self.problems.append(problem(node.place, "bad-value", message, hint))
        return part


def expand_parts(
    root: Fields, shared: Mapping[str, Any], problems: list[Diagnostic]
) -> Fields | None:
    """A copy of a class file with its own and the shared parts written out."""
    own = root.get("parts")
    parts = {**shared, **(own if isinstance(own, dict) else {})}
    body = {
        key: value for key, value in root.items() if key != "parts" or not isinstance(own, dict)
    }
    try:
        expanded = _Expander(parts, problems).expand(placed(Fields(body), root.place), 0)
    except RuleError as error:
        problems += error.diagnostics
        return None
    return expanded if isinstance(expanded, Fields) else None
