"""The libraries that a search uses: files, folders, and those made from rules."""

import hashlib
import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from fragrules.base.digests import file_digest
from fragrules.base.errors import FragrulesError, InputError, suggest
from fragrules.engine.checked import checked_rules
from fragrules.io.formats import ending
from fragrules.io.library_csv import Library, read_library, stated_polarity, usual_spelling
from fragrules.language.ruleset import RuleSet
from fragrules.library.building import make_entry, read_references
from fragrules.library.from_rules import rule_libraries
from fragrules.library.index import Index
from fragrules.library.options import BuildOptions, ExportOptions
from fragrules.library.windows import known_as
from fragrules.model.notes import Notes
from fragrules.model.record import BUILT_IN
from fragrules.model.settings import Settings

_TABLES = (".csv", ".tsv", ".xlsx")
_SPECTRA = (".msp", ".mgf")
_LARGE_BYTES = 20_000


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = [
        file
        for file in sorted(path.rglob("*"), key=lambda file: file.parts)
        if ending(file) in _TABLES
        and file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
    ]
    if not found:
        raise InputError(path, "the folder holds no library (.csv, .tsv or .xlsx)")
    return found


def _read(path: Path, notes: Notes) -> list[Library]:
    if ending(path) not in _SPECTRA:
        return [read_library(path)]
    options = BuildOptions()
    return [make_entry(reference, options) for reference in read_references(path, notes)]


def _polarity_if_large(path: Path) -> int:
    is_large = ending(path) == ".csv" and path.is_file() and path.stat().st_size > _LARGE_BYTES
    return stated_polarity(path) if is_large else 0


class Shelf:
    """Rules and large tables wait until their polarity is needed. Other files are read at once."""

    def __init__(self, sources: Sequence[str | Path], settings: Settings) -> None:
        self.settings, self.notes = settings, Notes()
        self.has_rules = BUILT_IN in sources
        self._files = {
            os.path.abspath(source): _files(Path(source))
            for source in sources
            if source != BUILT_IN
        }
        once = {file.resolve(): file for files in self._files.values() for file in files}
        self._read: dict[Path, list[Library]] = {}
        self._waiting = {file: _polarity_if_large(file) for file in once.values()}
        self._from_files([0])
        self._indexes: dict[int, Index | None] = {}
        for name in settings.classes:
            if name not in self.known:
                raise FragrulesError(
                    f'no library has the class "{name}"; {suggest(name, self.known)}'
                )

    def _from_files(self, polarities: Sequence[int]) -> list[Library]:
        """The libraries that are read so far, once those waiting for `polarities` are."""
        for file, polarity in self._waiting.items():
            if polarity in polarities and file not in self._read:
                self._read[file] = _read(file, self.notes)
        return [library for file in self._waiting for library in self._read.get(file, ())]

    @cached_property
    def _rules(self) -> RuleSet:
        if not self.has_rules:
            return RuleSet((), ())
        return checked_rules(self.settings.model_copy(update={"classes": (), "adducts": ()}))

    @cached_property
    def known(self) -> set[str]:
        """The names by which `classes` and retention windows can choose libraries."""
        classes = {lipid.name for lipid in self._rules.classes}
        return classes.union(*map(known_as, self._from_files([1, -1])))

    def _is_wanted(self, library: Library) -> bool:
        classes, adducts = self.settings.classes, self.settings.adducts
        return (not classes or bool(known_as(library) & set(classes))) and (
            not adducts or usual_spelling(library.ions[0]) in map(usual_spelling, adducts)
        )

    def index(self, polarity: int) -> Index | None:
        """None if no library has the polarity."""
        if polarity not in self._indexes:
            made = rule_libraries(self._rules, polarity, ExportOptions())
            own = [
                library for library in self._from_files([polarity]) if library.polarity == polarity
            ]
            wanted = list(filter(self._is_wanted, (*own, *made)))
            self._indexes[polarity] = Index(wanted) if wanted else None
        return self._indexes[polarity]

    def record(self) -> list[dict[str, str]]:
        """For run.json. A folder's hash is that of its files' hashes."""
        listed = []
        for path, files in self._files.items():
            digests = [file_digest(file) for file in files]
            whole = hashlib.sha256("".join(digests).encode()).hexdigest()
            listed.append({"path": path, "sha256": whole if Path(path).is_dir() else digests[0]})
        return listed + [{"path": BUILT_IN}] * self.has_rules
