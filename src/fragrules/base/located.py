"""YAML as plain containers that know their place in the file.

Every scalar stays text, so `16:0` and `NO` mean what they say; the models convert the rest.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

from fragrules.base.diagnostics import Diagnostic, Place, RuleError, problem
from fragrules.base.errors import InputError
from fragrules.base.textfile import read_text

MAX_BYTES = 4 << 20
MAX_DEPTH = 40
MAX_NODES = 500_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_ODD_SPACE = re.compile(r" *(?:- *)?(?:[\w.-]+:)?([\u00a0\u2002-\u200a\u202f\u3000])")

KeyPath = tuple[str | int, ...]


class Text(str):
    place: Place


class Items(list[Any]):
    place: Place


class Fields(dict[Any, Any]):
    place: Place


def placed(node: Any, place: Place) -> Any:
    node.place = place
    return node


def place_of(root: Any, path: Sequence[str | int], key: bool = False) -> Place:
    """The place of the deepest node along a path, or with `key`, of that node's key."""
    node, place = root, root.place
    for step in path:
        if isinstance(node, dict) and step in node:
            name = next(name for name in node if name == step)
            node = node[step]
            place = getattr(name if key or node is None else node, "place", place)
        elif isinstance(node, list) and isinstance(step, int) and step < len(node):
            node = node[step]
            place = getattr(node, "place", place)
    return place  # type: ignore[no-any-return]


class _Builder:
    def __init__(self, text: str, file: str, problems: list[Diagnostic]) -> None:
        self.events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.lines = text.split("\n")
        self.file, self.problems = file, problems
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.size = 0

    def place(self, mark: Any, length: int = 1, skip: int = 0) -> Place:
        source = self.lines[mark.line] if mark.line < len(self.lines) else ""
        return Place(self.file, mark.line + 1, mark.column + 1 + skip, length, source)

    def refusal(self, event: Any, code: str, message: str, hint: str) -> RuleError:
        return RuleError([problem(self.place(event.start_mark), code, message, hint)])

    def odd_space(self, start: int, stop: int) -> Diagnostic | None:
        """Text from a web page or a word processor has spaces that only look like YAML's."""
        for number, line in enumerate(self.lines[start:stop], start + 1):
            if found := _ODD_SPACE.match(line):
                place = Place(self.file, number, found.start(1) + 1, 1, line)
                message = f"this is a {unicodedata.name(found[1]).lower()}, and no ordinary one"
                return problem(place, "yaml", message, "type a space in its place")
        return None

    def document(self) -> Any:
        root = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if root is not None:
                    raise self.refusal(event, "yaml", "a second document", "keep one in a file")
                root = self.node(next(self.events), 0)
        return root

    def node(self, event: Any, depth: int) -> Any:
        before = self.size
        self.size += 1
        if depth > MAX_DEPTH:
            raise self.refusal(event, "limit", "nested too deeply", f"the limit is {MAX_DEPTH}")
        node: Any
        if isinstance(event, yaml.ScalarEvent):
            place = self.place(event.start_mark, len(event.value), bool(event.style))
            empty = not event.style and event.value in ("", "~", "null")
            node = None if empty else placed(Text(event.value), place)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"no anchor is named {event.anchor}"
                raise self.refusal(event, "yaml", message, "define it first, or quote the text")
            node, size = self.anchors[str(event.anchor)]
            self.size += size
        elif isinstance(event, yaml.SequenceStartEvent):
            node = placed(Items(), self.place(event.start_mark))
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                node.append(self.node(item, depth + 1))
        else:
            node = self.mapping(event, depth)
        if self.size > MAX_NODES:
            hint = f"the limit is {MAX_NODES} values, with aliases written out"
            raise self.refusal(event, "limit", "too many values", hint)
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = (node, self.size - before)
        return node

    def mapping(self, start: Any, depth: int) -> Fields:
        fields: Fields = placed(Fields(), self.place(start.start_mark))
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.node(event, depth + 1)
            value = self.node(next(self.events), depth + 1)
            if not isinstance(key, Text):
                raise self.refusal(event, "yaml", "a key must be text", "put it in quotes")
            if key[:1].isspace() and (odd := self.odd_space(key.place.line - 1, key.place.line)):
                raise RuleError([odd])
            if key in fields:
                first = place_of(fields, [key], key=True).line
                hint = f"it is first given on line {first}; keep one"
                self.problems.append(
                    problem(key.place, "duplicate-key", f'"{key}" is repeated', hint)
                )
            else:
                fields[key] = value
        if isinstance(merged := fields.get("<<"), dict):
            del fields["<<"]
            fields.update({key: value for key, value in merged.items() if key not in fields})
        return fields


def parse_yaml(text: str, file: str, problems: list[Diagnostic]) -> Fields | None:
    """The top mapping of a document, or None if there is none. Faults are added to `problems`."""
    builder = _Builder(text, file, problems)
    try:
        root = builder.document()
    except RuleError as error:
        problems += error.diagnostics
        return None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        if odd := builder.odd_space(0, mark.line + 1 if mark else len(builder.lines)):
            problems.append(odd)
            return None
        place = builder.place(mark) if mark else Place(file)
        hint = "indent with spaces, close every bracket, and quote text that starts with [ or {"
        message = getattr(error, "problem", None) or str(error).split("\n")[0]
        problems.append(problem(place, "yaml", message, hint))
        return None
    if not isinstance(root, Fields):
        hint = "the file must hold keys and values, starting with format: 1"
        nothing = problem(Place(file), "yaml", "no keys were found", hint)
        problems.append(builder.odd_space(0, len(builder.lines)) or nothing)
        return None
    return root


def is_yaml(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def read_yaml(path: Path, problems: list[Diagnostic]) -> Fields | None:
    try:
        return parse_yaml(read_text(path, MAX_BYTES), str(path), problems)
    except InputError as error:
        hint = "give a YAML file" if path.exists() else "check the path"
        problems.append(problem(Place(str(path)), error.code, error.cause, hint))
        return None
