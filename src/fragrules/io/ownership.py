"""Tells the files that we wrote, and that are unchanged, from those that must not be replaced."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from fragrules.base.digests import file_digest
from fragrules.base.errors import InputError
from fragrules.base.paths import identity
from fragrules.io.unlisted import LIBRARY_NAME, has_our_signature

WORK = ".fragrules"
NOBODY = "-"
"""The owner of a file that is no part of a result, such as a library."""
_LIST = "written.txt"
_UNKNOWN = "?"
_ADVICE = "move or delete it, or choose another output"


class Entry(NamedTuple):
    """A line of the list. A name may have two, while its file is being replaced."""

    owner: str
    contents: str
    name: str


def files_in(folder: Path) -> list[Path]:
    return sorted(filter(Path.is_file, folder.rglob("*")))


def written_in(folder: Path) -> set[Path]:
    """What the folder's list names, changed since or not. Empty if it cannot be read."""
    try:
        text = (folder / WORK / _LIST).read_text("utf-8", "surrogateescape")
    except OSError:
        return set()
    return {folder / line.split(" ", 2)[-1] for line in text.splitlines()}


def contents_of(path: Path) -> str:
    files = files_in(path) if path.is_dir() else [path]
    return hashlib.sha256(" ".join(map(file_digest, files)).encode()).hexdigest()


def kept_name(path: Path) -> Path:
    return path.with_name(f"{path.name}.old")


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(path, cause, code="cannot-write")


def _refuse_if_open(path: Path) -> None:
    # Windows locks what is open. Elsewhere, Excel and LibreOffice only leave a mark beside it.
    for mark in (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.lexists(path.with_name(mark)):
            raise _refusal(path, f"this is open in another program; close it, or delete {mark}")
    try:
        path.open("r+b").close()
    except PermissionError:
        cause = "this is open in another program, such as Excel, or read-only; close or unlock it"
        raise _refusal(path, cause) from None


def _refuse_if_no_folder(folder: Path) -> None:
    nearest = next((p for p in (folder, *folder.parents) if os.path.lexists(p)), folder)
    if not nearest.is_dir():
        raise _refusal(nearest, "cannot be written: this is a file, where a folder is needed")
    if not os.access(nearest, os.W_OK):
        raise _refusal(nearest, "cannot be written: the folder is read-only")


class Ledger:
    """A folder's list of what was written into it, as one writer sees it.

    `owner` tells the writer's kind of result, and `inputs` are the files that it reads.
    """

    def __init__(self, folder: Path, owner: str, inputs: Iterable[Path]) -> None:
        self._folder, self._owner = folder, owner
        self._inputs = {identity(path) for path in inputs if os.path.isfile(path)}
        # Where a disk ignores case, another spelling names the same file.
        self._entries: dict[str, list[Entry]] = {}
        for entry in self._read():
            self._entries.setdefault(entry.name.casefold(), []).append(entry)

    def _read(self) -> list[Entry]:
        listed = self._folder / WORK / _LIST
        if not listed.is_file():
            return []
        text = listed.read_text("utf-8", "surrogateescape")
        if not text:  # 0.1.0 left an empty list beside the libraries that it wrote
            names = filter(LIBRARY_NAME.fullmatch, os.listdir(self._folder))
            return [Entry(NOBODY, _UNKNOWN, name) for name in names]
        rows = (line.split(" ", 2) for line in text.split("\n"))
        return [own for row in rows if len(row) == 3 for own in self._by_file(Entry(*row))]

    def _by_file(self, entry: Entry) -> list[Entry]:
        """0.1.0 listed a subfolder as a whole."""
        path = self._folder / entry.name
        if Path(entry.name).anchor or ".." in Path(entry.name).parts or not path.exists():
            return []
        if not path.is_dir():
            return [entry]
        is_whole = contents_of(path) == entry.contents
        return [
            Entry(entry.owner, contents_of(file), file.relative_to(self._folder).as_posix())
            for file in (files_in(path) if is_whole else ())
        ]

    def _all(self) -> list[Entry]:
        return [entry for listed in self._entries.values() for entry in listed]

    def _listed(self, name: str) -> list[Entry]:
        entries = self._entries.get(name.casefold(), [])
        own = identity(self._folder / name)
        return [entry for entry in entries if identity(self._folder / entry.name) == own]

    def _unchanged(self, name: str) -> Entry | None:
        path, entries = self._folder / name, self._listed(name)
        if not entries or path.is_symlink():
            return None
        contents = contents_of(path)
        return next((entry for entry in reversed(entries) if entry.contents == contents), None)

    def _must_be_kept(self, name: str, contents: str | None) -> bool:
        path = self._folder / name
        if identity(path) in self._inputs:
            raise InputError(path, "this input would be replaced; choose another output")
        if path.is_symlink() or not path.is_file():
            raise _refusal(path, f"fragrules did not write this; {_ADVICE}")
        _refuse_if_open(path)
        if entry := self._unchanged(name):
            if entry.owner not in (self._owner, NOBODY):
                cause = f"this belongs to another command's results ({entry.owner})"
                raise _refusal(path, f"{cause}; choose another output")
            return False
        if not path.stat().st_size or (contents and contents == contents_of(path)):
            return False  # nothing can be lost
        listed = self._listed(name)
        if any(entry.contents != _UNKNOWN for entry in listed):
            raise _refusal(path, f"this was changed after fragrules wrote it; {_ADVICE}")
        if (listed or has_our_signature(path)) and not os.path.lexists(kept_name(path)):
            return True
        raise _refusal(path, f"fragrules did not write this, or has no record of it; {_ADVICE}")

    def check(self, arriving: Mapping[str, str | None]) -> list[str]:
        """Refuse unless files of these names, and contents if known, may be written.

        A name that ends in a slash stands for our files in that subfolder. Returns the files that
        look like ours but may have been edited, and so must be kept.
        """
        arriving = dict(arriving)
        for subfolder in [name for name in arriving if name.endswith("/")]:
            _refuse_if_no_folder(self._folder / subfolder)
            del arriving[subfolder]
            arriving |= {e.name: None for e in self._all() if e.name.startswith(subfolder)}
        for folder in {self._folder, *((self._folder / name).parent for name in arriving)}:
            _refuse_if_no_folder(folder)
        return [
            name
            for name, contents in arriving.items()
            if os.path.lexists(self._folder / name) and self._must_be_kept(name, contents)
        ]

    def stale(self, arriving: Iterable[str]) -> list[str]:
        """What else an earlier result of this kind wrote, unless it was edited or is an input."""
        own = {entry.name for entry in self._all() if entry.owner == self._owner}
        names = [
            name
            for name in sorted(own - set(arriving))
            if identity(self._folder / name) not in self._inputs and self._unchanged(name)
        ]
        for name in names:
            _refuse_if_open(self._folder / name)
        return names

    def save(self, arriving: dict[str, str], gone: Iterable[str] = ()) -> None:
        """List the `arriving` files with their contents, and forget those that were replaced."""
        dropped, work = set(gone), self._folder / WORK
        entries = [entry for entry in self._all() if entry.name not in dropped]
        entries += [Entry(self._owner, contents, name) for name, contents in arriving.items()]
        text = "".join(f"{' '.join(entry)}\n" for entry in entries)
        (work / "draft.txt").write_bytes(text.encode("utf-8", "surrogateescape"))
        (work / "draft.txt").replace(work / _LIST)
