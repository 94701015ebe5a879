"""Classes and parts as text, with every `use:` written out, and the lists of what rules share."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl

from fragrules.base.errors import FragrulesError, suggest
from fragrules.base.located import Fields, placed, read_yaml
from fragrules.base.paths import Paths
from fragrules.chem.chain import linkage
from fragrules.language.lipid_class import LipidClass
from fragrules.language.loader import SET_FILE, is_standard_set, shipped_folder
from fragrules.language.parts import expand_parts
from fragrules.language.ruleset import load_rules
from fragrules.model.settings import make_settings

_WIDTH = 100
_PLAIN = re.compile(r"(?!null$)[\w(](?:[\w ()+\-*/<>=%.;']|:(?=[\w(]))*(?<! )")


def _inline(node: Any) -> str:
    if isinstance(node, dict):
        return "{" + ", ".join(f"{_inline(k)}: {_inline(v)}" for k, v in node.items()) + "}"
    if isinstance(node, list):
        return "[" + ", ".join(map(_inline, node)) + "]"
    if node is None:
        return "null"
    return str(node) if _PLAIN.fullmatch(node) else json.dumps(node, ensure_ascii=False)


def _wrapped(node: Any, start: str, indent: int) -> Iterator[str]:
    """A long collection of plain values fills its lines."""
    is_map = isinstance(node, dict)
    items = [_inline({k: node[k]})[1:-1] if is_map else _inline(k) for k in node]
    line = start + "[{"[is_map] + items[0]
    for item in items[1:]:
        if len(line) + len(item) + 3 > _WIDTH:
            yield line + ","
            line = " " * (indent + 2) + item
        else:
            line += f", {item}"
    yield line + "]}"[is_map]


def _lines(node: Any, start: str, indent: int) -> Iterator[str]:
    """`start` is what stands before the node in its first line, such as `  - ` or `  key: `."""
    members = (
        []
        if isinstance(node, str | None)
        else list(node.values() if isinstance(node, dict) else node)
    )
    is_flat = all(isinstance(member, str | None) for member in members)
    is_item = start.endswith("- ")
    if not members or (len(start + _inline(node)) <= _WIDTH and (is_flat or is_item)):
        yield start + _inline(node)
    elif is_flat:
        yield from _wrapped(node, start, indent)
    else:
        is_map, margin = isinstance(node, dict), " " * indent
        if start and not is_item:
            yield start.rstrip()
        for place, key in enumerate(node):
            lead = start if is_item and not place else margin
            own = f"{lead}{_inline(key)}: " if is_map else f"{lead}- "
            yield from _lines(node[key] if is_map else key, own, indent + 2)


def _classes(rules: Paths | None) -> tuple[LipidClass, ...]:
    return load_rules(make_settings(rules=rules).rules).classes


def _own_file(path: Path) -> Fields:
    return (read_yaml(path, []) if path.is_file() else None) or Fields()


def _shared_parts(classes: tuple[LipidClass, ...]) -> dict[str, Any]:
    parts = shipped_folder("standard").inherited("parts")
    for folder in dict.fromkeys(Path(lipid.source.place.file).parent for lipid in classes):
        parts |= _own_file(folder / SET_FILE).get("parts") or {}
    return parts


def _class_text(lipid: LipidClass) -> str:
    path = Path(lipid.source.place.file)
    lines = [f"# {path.parent.name}/{path.name}, with its parts written out."]
    if not is_standard_set(path.parent) and (shared := path.with_name(SET_FILE)).is_file():
        lines.append(f"# It needs a copy of {shared} in its folder.")
    return "\n".join([*lines, *_lines(lipid.source, "", 0), ""])


def written_out(name: str, rules: Paths | None = None) -> str:
    """A class as a whole file of its own, or a shared part."""
    classes = _classes(rules)
    for lipid in classes:
        if lipid.name == name:
            return _class_text(lipid)
    parts = _shared_parts(classes)
    if name not in parts:
        hint = suggest(name, [*parts, *(lipid.name for lipid in classes)])
        raise FragrulesError(f'no class or part is named "{name}"; {hint}')
    root = placed(Fields({name: parts[name]}), classes[0].source.place)
    return "\n".join([*_lines(expand_parts(root, parts, []) or root, "", 0), ""])


def _uses(node: Any) -> Iterator[str]:
    if isinstance(node, dict) and isinstance(node.get("use"), str):
        yield node["use"]
    if isinstance(node, dict | list):
        for member in node.values() if isinstance(node, dict) else node:
            yield from _uses(member)


def part_table(rules: Paths | None = None) -> pl.DataFrame:
    """Where each shared part may stand, and the classes that use it, also through other parts."""
    classes = _classes(rules)
    parts = _shared_parts(classes)
    users: dict[str, list[str]] = {name: [] for name in parts}
    for lipid in classes:
        names = list(_uses(_own_file(Path(lipid.source.place.file))))
        for name in names:  # grows as it goes
            names += set(_uses(parts.get(name))) - set(names)
        for name in set(names) & users.keys():
            users[name].append(lipid.name)
    rows = []
    for name, part in parts.items():
        root = placed(Fields(part=part), classes[0].source.place)
        whole = (expand_parts(root, parts, []) or root)["part"]
        is_entry = isinstance(whole, dict) and {"class_fragments", "chain_fragments"} & set(whole)
        more = f" and {len(users[name]) - 6} more" if len(users[name]) > 6 else ""
        rows.append((name, "ions" if is_entry else "fragments", ", ".join(users[name][:6]) + more))
    return pl.DataFrame(rows, ["part", "under", "used by"], orient="row")


def block_table(rules: Paths | None = None) -> pl.DataFrame:
    """The blocks that rule strings can name, each with its formula less its chains."""
    blocks = {name: own for lipid in _classes(rules) for name, own in lipid.blocks.items()}
    rows = [
        (name, str(block.formula - linkage(block.kinds)), ", ".join(block.kinds))
        for name, block in sorted(blocks.items())
        if name != "self"
    ]
    return pl.DataFrame(rows, ["block", "formula", "chains"], orient="row")
