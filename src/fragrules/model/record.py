"""The record of a run: its settings, and the hash of every file that it loaded."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self, TypeVar

from fragrules.base.binding import Model, as_list, validated
from fragrules.base.diagnostics import Diagnostic, RuleError
from fragrules.base.digests import file_digest
from fragrules.base.errors import InputError
from fragrules.base.located import read_yaml
from fragrules.base.resources import RULES, shipped_digest
from fragrules.base.textfile import read_text
from fragrules.base.version import __version__

RECORD_FORMAT = 1
SHIPPED_DATA = "the shipped rules and data"
BUILT_IN = "builtin"
"""Stands for the library that is made from the rules."""
_NO_FILES = (SHIPPED_DATA, BUILT_IN)
_Options = TypeVar("_Options", bound=Model)


def hashed(paths: Iterable[str | Path]) -> list[dict[str, str]]:
    return [{"path": os.path.abspath(path), "sha256": file_digest(Path(path))} for path in paths]


def _entries(part: object) -> Iterator[Mapping[str, Any]]:
    if isinstance(part, Mapping) and isinstance(part.get("path"), str):
        yield part
    elif isinstance(part, Mapping | list):
        for inner in part.values() if isinstance(part, Mapping) else part:
            yield from _entries(inner)


def _paths_in(part: object) -> list[str]:
    return [entry["path"] for entry in _entries(part)]


class Record(dict[str, Any]):
    """The content of a run.json. A file is listed as its `path` and `sha256`, at any depth."""

    path: Path | None = None
    """Where it was read from."""

    @classmethod
    def of(cls, **parts: Any) -> Self:
        return cls(format=RECORD_FORMAT, version=__version__, **parts)

    def paths(self, key: str) -> list[str]:
        """The files under a key, which a settings file may list by their bare paths."""
        listed = as_list(self.get(key) or [])
        own = listed if all(isinstance(item, str) for item in listed) else _paths_in(listed)
        return [*map(self._located, own)]

    def _located(self, path: str) -> str:
        """Every path in a file starts from that file."""
        if self.path is None or path in _NO_FILES:
            return path
        return os.path.abspath(self.path.parent / os.path.expanduser(path))

    def section(self, key: str, paths: Iterable[str] = ()) -> dict[str, Any]:
        """The options of one workflow, which stand beside `settings`. `paths` name its files."""
        if not isinstance(section := self.get(key) or {}, dict):
            raise InputError(
                self.path or "", f"{key} must hold keys and values", code="bad-setting"
            )
        options = {str(name): value for name, value in section.items()}
        for name in set(paths) & set(options):
            stated = next(iter(_paths_in(options[name])), options[name])
            options[name] = self._located(stated) if stated and isinstance(stated, str) else stated
        return options

    def recalled(
        self, key: str, model: type[_Options], given: Mapping[str, Any], paths: Iterable[str] = ()
    ) -> _Options:
        """A workflow's options: those `given` that are not None, else those of its section."""
        stored = self.section(key, paths)
        # A record holds more than options. In a settings file, an unknown key is a mistake.
        unused = (
            set(stored) - set(given) if "version" in self else set(model.model_fields) - set(given)
        )
        stored = {name: own for name, own in stored.items() if name not in unused}
        return validated(model, stored | {k: v for k, v in given.items() if v is not None})

    def hashes(self) -> dict[str, str | None]:
        return {entry["path"]: entry.get("sha256") for entry in _entries(self)}

    def inputs(self) -> set[Path]:
        return {Path(path).resolve() for path in self.hashes() if os.path.isfile(path)}

    def add_loaded(self, opened: Iterable[Path], earlier: "Record") -> None:
        """List the files that no other key does. A record that is repeated is no input."""
        self["loaded"] = []
        known = {
            *self.hashes(),
            earlier.path and "version" in earlier and os.path.abspath(earlier.path),
        }
        own = (
            p for p in dict.fromkeys(opened) if str(p) not in known and not p.is_relative_to(RULES)
        )
        self["loaded"] = [*hashed(own), {"path": SHIPPED_DATA, "sha256": shipped_digest()}]

    def changes_since(self, earlier: "Record") -> list[str]:
        then = earlier.hashes()
        return [
            f"{path}: changed since {earlier.path} was written"
            for path, sha256 in self.hashes().items()
            if sha256 and then.get(path) not in (None, sha256)
        ]


def read_record(path: str | Path | None) -> Record:
    """A run.json, or a settings file, which is a record without files. Empty for None."""
    if path is None:
        return Record()
    problems: list[Diagnostic] = []
    try:
        content = json.loads(read_text(Path(path)))
    except (ValueError, RecursionError, InputError):
        content = read_yaml(Path(path), problems)
    if problems:
        raise RuleError(sorted(problems))
    stated = str(content.get("format", RECORD_FORMAT)) if isinstance(content, dict) else ""
    if not stated.isdecimal():
        raise InputError(path, "this is neither a run.json nor a settings file of fragrules")
    if int(stated) > RECORD_FORMAT:
        raise InputError(path, f"format {stated} needs a later fragrules", code="unknown-format")
    record = Record(content)
    record.path = Path(path)
    return record


def folder_record(folder: Path) -> Record:
    if not (folder / "run.json").is_file():
        raise InputError(folder, "this is no folder of results: it has no run.json")
    record = read_record(folder / "run.json")
    if not {"version", "settings"} <= set(record):
        raise InputError(folder / "run.json", "this is not a run.json of fragrules")
    return record
