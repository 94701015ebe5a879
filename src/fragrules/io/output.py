"""Writes results so that they appear whole or not at all."""

import contextlib
import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import polars as pl
from filelock import FileLock, Timeout

from fragrules.base.digests import file_digest
from fragrules.base.errors import InputError
from fragrules.model.record import Record

_WORK = ".fragrules"
_WRITTEN = "written.txt"
_LOCK_SECONDS = 600
_FORMULA_START = r"^([=@\t\r]|[+-][^\d.]|[+-].*[^\d.eE+-])"
FORMULA_GUARD = r"^'([=@+-])"
"""The apostrophe that `as_text_cells` adds, and the character after it."""


def _cannot_write(path: Path, error: BaseException) -> InputError:
    cause = getattr(error, "strerror", None) or str(error).splitlines()[0]
    return InputError(path, f"cannot be written: {cause}", code="cannot-write")


def _move_all(names: list[str], source: Path, target: Path, moved: list[tuple[Path, Path]]) -> None:
    for name in names:
        os.replace(source / name, target / name)
        moved.append((source / name, target / name))


def _swap(folder: Path, new: Path, old: Path, main: str, replaces: tuple[str, ...]) -> None:
    """The main file leaves first and arrives last: wherever it is, the rest is whole."""
    arriving = sorted((path.name for path in new.iterdir()), key=lambda name: name == main)
    leaving = dict.fromkeys([*reversed(arriving), *replaces])
    moved: list[tuple[Path, Path]] = []
    try:
        _move_all([name for name in leaving if (folder / name).exists()], folder, old, moved)
        _move_all(arriving, new, folder, moved)
    except BaseException:
        for source, target in reversed(moved):
            os.replace(target, source)
        raise


def refuse_replacing(paths: Iterable[Path], inputs: set[Path]) -> None:
    for path in paths:
        if path.resolve() in inputs:
            raise InputError(path, "this input would be replaced; choose another output")


def _contents(path: Path) -> str:
    files = sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]
    return hashlib.sha256(" ".join(map(file_digest, files)).encode()).hexdigest()


def _written(folder: Path) -> list[list[str]]:
    """The owner, contents and name of each file that was written into a folder."""
    listed = folder / _WORK / _WRITTEN
    lines = listed.read_text("utf-8", "replace").splitlines() if listed.is_file() else []
    present = set(os.listdir(folder))
    rows = (line.split(" ", 2) for line in lines)
    return [row for row in rows if len(row) == 3 and {row[0], row[2]} <= present]


def _list_written(folder: Path, rows: Iterable[list[str]], mode: str) -> None:
    with contextlib.suppress(OSError), (folder / _WORK / _WRITTEN).open(mode + "b") as listed:
        listed.writelines(f"{' '.join(row)}\n".encode() for row in rows)


def mark_exported(path: Path) -> None:
    """An export leaves when the results beside it are replaced."""
    _list_written(path.parent, [["run.json", _contents(path), path.name]], "a")


def _take_over(
    folder: Path, new: Path, old: Path, main: str, owner: str, inputs: set[Path]
) -> None:
    arriving = {path.name: _contents(path) for path in new.iterdir()} if owner else {}
    refuse_replacing((folder / path.name for path in new.iterdir()), inputs)
    written = _written(folder)
    others = [row for row in written if row[0] != owner]
    for other, _, name in others:
        if (new / name).exists():
            cause = f"this belongs to another command's results ({other}); choose another folder"
            raise InputError(folder / name, cause, code="cannot-write")
    stale = tuple(
        name
        for own, contents, name in written
        if own == owner
        and name not in arriving
        and (folder / name).resolve() not in inputs
        and _contents(folder / name) == contents
    )
    _swap(folder, new, old, main, stale)
    _list_written(folder, others + [[owner, arriving[name], name] for name in arriving], "w")


@contextlib.contextmanager
def results_folder(
    folder: Path, main: str, owner: str = "", record: Record | None = None
) -> Iterator[Path]:
    """Yields an empty folder whose files then replace those of the same names in `folder`.

    `main` names the file that marks a whole result, and `owner` the file that tells its kind.
    All that an earlier result of that kind wrote leaves, unless it was edited. Results of other
    kinds, and the inputs that `record` names, are never replaced. Writers take turns.
    """
    work = folder / _WORK
    new, old = work / "new", work / "old"
    try:
        work.mkdir(parents=True, exist_ok=True)
        with FileLock(work / "lock", timeout=_LOCK_SECONDS):
            try:
                for scratch in (new, old):
                    shutil.rmtree(scratch, ignore_errors=True)
                    scratch.mkdir()
                yield new
                _take_over(folder, new, old, main, owner, record.inputs() if record else set())
            finally:
                for scratch in (new, old):
                    shutil.rmtree(scratch, ignore_errors=True)
    except Timeout:
        raise InputError(folder, "another command is writing here", code="cannot-write") from None
    except OSError as error:
        raise _cannot_write(folder, error) from None


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yields a path with the same ending, which replaces `path` once it is written."""
    draft = path.with_name(f".{os.getpid()}-{os.urandom(4).hex()}-{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        os.replace(draft, path)
    except OSError as error:
        raise _cannot_write(path, error) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)


def as_text_cells(table: pl.DataFrame) -> pl.DataFrame:
    """Puts an apostrophe before text and headers that a spreadsheet would run as a formula."""
    guarded = table.with_columns(pl.col(pl.String).str.replace(_FORMULA_START, "'$1"))
    headers = pl.Series(table.columns, dtype=pl.String).str.replace(_FORMULA_START, "'$1")
    return guarded.rename(dict(zip(table.columns, headers, strict=True)))


def write_tsv(table: pl.DataFrame, path: Path) -> None:
    with path.open("wb") as file:
        as_text_cells(table).write_csv(file, separator="\t")


def write_json(content: Mapping[str, Any], path: Path) -> None:
    path.write_bytes(json.dumps(content, indent=2, ensure_ascii=False).encode() + b"\n")
