"""Changes a class file's text in place, so that its diff is short and its comments stay."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import yaml

from fragrules.authoring.learning.draft import Rule, rule_lines

_PLAIN = re.compile(r"[\w(][^\[\]{},#\"']*")


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_flow(own)}" for key, own in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    return str(value) if _PLAIN.fullmatch(str(value)) else f'"{value}"'


def _block(key: str, value: Any, indent: int) -> Iterator[str]:
    start = f"{' ' * indent}{key}:"
    if isinstance(value, Mapping):
        yield start
        for inner, own in value.items():
            yield from _block(inner, own, indent + 2)
    elif isinstance(value, list) and key != "adducts":
        yield start
        for item in value:
            is_part = isinstance(item, Mapping) and list(item) == ["use"]
            plain = [f"{' ' * indent}  - {_flow(item).strip('{}' * is_part)}"]
            yield from rule_lines([item], indent + 2) if isinstance(item, Rule) else plain
    else:
        yield f"{start} {_flow(value)}"


def _child(node: Any, step: str | int) -> Any:
    if isinstance(node, yaml.SequenceNode) and isinstance(step, int):
        return node.value[step]
    pairs = node.value if isinstance(node, yaml.MappingNode) else ()
    return next((value for key, value in pairs if key.value == step), None)


def _end(node: Any) -> int:
    """The line after a node's last. A block's own end lies beyond the comments that follow it."""
    if isinstance(node, yaml.ScalarNode) or node.flow_style:
        return int(node.end_mark.line) + 1
    last = node.value[-1]
    return _end(last[1] if isinstance(last, tuple) else last)


@dataclass(frozen=True)
class Source:
    """A class file, and the shared parts that it can use."""

    text: str
    parts: Mapping[str, Any]

    @cached_property
    def _root(self) -> Any:
        return yaml.compose(self.text, yaml.BaseLoader)

    @cached_property
    def data(self) -> Any:
        return yaml.load(self.text, yaml.BaseLoader)  # every value stays text

    @property
    def is_editable(self) -> bool:
        """Whether each entry of `ions` has lines of its own."""
        ions = _child(self._root, "ions")
        if not isinstance(ions, yaml.SequenceNode) or ions.flow_style:
            return False
        is_written = (isinstance(self._opened(own), Mapping) for own in self.data["ions"])
        has_aliases = any(isinstance(token, yaml.AliasToken) for token in yaml.scan(self.text))
        return all(is_written) and not has_aliases

    def _spliced(self, first: int, stop: int, lines: Sequence[str]) -> "Source":
        old = self.text.splitlines()
        return replace(self, text="\n".join([*old[:first], *lines, *old[stop:]]) + "\n")

    def _opened(self, value: Any) -> Any:
        """With its outermost part written out."""
        if not (isinstance(value, Mapping) and "use" in value):
            return value
        part = self._opened({**self.parts, **self.data.get("parts", {})}[value["use"]])
        own = {key: inner for key, inner in value.items() if key != "use"}
        return {**part, **own} if isinstance(part, Mapping) else [value]

    def with_top(self, key: str, lines: Sequence[str]) -> "Source":
        """A new key comes before `ions`."""
        starts = {own.value: own.start_mark.line for own, _ in self._root.value}
        if key not in starts:
            return self._spliced(starts["ions"], starts["ions"], lines)
        return self._spliced(starts[key], _end(_child(self._root, key)), lines)

    def with_items(self, key: str, lines: Sequence[str]) -> "Source":
        """Adds lines, indented by two, to the list or mapping under a top key."""
        node = _child(self._root, key)
        if node is None or node.flow_style:
            before = _block(key, self.data.get(key, {}), 0)
            return self.with_top(key, [*before, *lines])
        indent = " " * node.start_mark.column
        return self._spliced(_end(node), _end(node), [indent + line[2:] for line in lines])

    def with_value(self, entry: int, key: str, value: Any) -> "Source":
        node = _child(_child(self._root, "ions"), entry)
        indent, first = node.start_mark.column, node.start_mark.line
        if node.flow_style:
            whole = self.data["ions"][entry] | {key: value}
            lines = [line for own in whole for line in _block(own, whole[own], indent)]
            start, stop = first, _end(node)
        else:
            lines = list(_block(key, value, indent))
            starts = {own.value: own.start_mark.line for own, _ in node.value}
            start, stop = starts.get(key, _end(node)), _end(_child(node, key) or node)
        if start == first:  # keep the dash
            lines[0] = self.text.splitlines()[first][:indent] + lines[0][indent:]
        return self._spliced(start, stop, lines)

    def with_rule(self, entry: int, position: str | None, rule: Rule) -> "Source":
        """Adds a class fragment, or a fragment of the chain at `position`."""
        path = ("chain_fragments", position) if position else ("class_fragments",)
        node = _child(_child(self._root, "ions"), entry)
        for step in path:
            node = _child(node, step)
        if isinstance(node, yaml.SequenceNode) and not node.flow_style:
            lines = list(rule_lines([rule], node.start_mark.column))
            return self._spliced(_end(node), _end(node), lines)
        value = self._opened(
            self._opened(self.data["ions"][entry]).get(path[0], {} if position else [])
        )
        listed = value.get(position, []) if position else value
        listed = [*(listed if isinstance(listed, list) else [listed]), rule]
        return self.with_value(entry, path[0], {**value, position: listed} if position else listed)
