"""Writes results so that they appear whole or not at all."""

import contextlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import polars as pl
from filelock import FileLock, Timeout

from fragrules.base.errors import InputError
from fragrules.base.textfile import noting_reads
from fragrules.io.ownership import NOBODY, WORK, Ledger, contents_of, files_in, kept_name

_LOCK_SECONDS = 600
_FORMULA_START = r"^([=@\t\r]|[+-][^\d.]|[+-].*[^\d.eE+-])"
FORMULA_GUARD = r"^'([=@+-])"
"""The apostrophe that `as_text_cells` adds, and the character after it."""


def _cannot_write(path: Path, error: BaseException) -> InputError:
    cause = getattr(error, "strerror", None) or str(error).splitlines()[0]
    return InputError(path, f"cannot be written: {cause}", code="cannot-write")


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """All of them, or none."""
    moved = []
    try:
        for source, target in moves:
            if os.path.lexists(source):
                target.parent.mkdir(parents=True, exist_ok=True)
                os.replace(source, target)
                moved.append((source, target))
    except BaseException as error:
        for there, here in reversed(moved):
            os.replace(here, there)
        if isinstance(error, OSError):
            raise _cannot_write(target if WORK in source.parts else source, error) from None
        raise


def _take_over(folder: Path, ledger: Ledger, main: str, is_whole: bool) -> None:
    """The main file leaves first and arrives last: wherever it is, the rest is whole."""
    new, old = folder / WORK / "new", folder / WORK / "old"
    contents = {path.relative_to(new).as_posix(): contents_of(path) for path in files_in(new)}
    arriving = sorted(contents, key=lambda name: name == main)
    kept = set(ledger.check(contents))
    stale = ledger.stale(arriving) if is_whole else []
    leaving = [*reversed(arriving), *stale]
    ledger.save(contents)  # first, so that what a killed writer leaves is known as ours
    _move_all(
        [
            (folder / name, kept_name(folder / name) if name in kept else old / name)
            for name in leaving
        ]
        + [(new / name, folder / name) for name in arriving]
    )
    ledger.save(contents, leaving)
    for emptied in {(folder / name).parent for name in stale} - {folder}:
        with contextlib.suppress(OSError):
            emptied.rmdir()


def check_folder(
    folder: Path,
    names: Iterable[str],
    owner: str = NOBODY,
    inputs: Iterable[Path] = (),
    *,
    adds: bool = False,
) -> None:
    """Before the work: refuse now what `results_folder` would refuse for files of these names."""
    try:
        ledger, arriving = Ledger(folder, owner, inputs), dict.fromkeys(names)
        ledger.check(arriving)
        if owner != NOBODY and not adds:
            ledger.stale(arriving)
    except OSError as error:
        raise _cannot_write(Path(error.filename or folder), error) from None


@contextlib.contextmanager
def results_folder(
    folder: Path,
    main: str = "",
    owner: str = NOBODY,
    inputs: Iterable[Path] = (),
    *,
    adds: bool = False,
) -> Iterator[Path]:
    """Yields an empty folder whose files then move into `folder`, all or none.

    They replace only files that we wrote and that are unchanged, and never `inputs` or the results
    of another `owner`, which is one word for the kind of result. What else an earlier result of
    that kind wrote leaves, unless these files only add to it. `main` names the file that marks a
    whole result. Writers take turns.
    """
    work = folder / WORK
    new, old = work / "new", work / "old"
    try:
        work.mkdir(parents=True, exist_ok=True)
        with FileLock(work / "lock", timeout=_LOCK_SECONDS):
            try:
                for scratch in (new, old):
                    shutil.rmtree(scratch, ignore_errors=True)
                    scratch.mkdir()
                yield new
                is_whole = owner != NOBODY and not adds
                _take_over(folder, Ledger(folder, owner, inputs), main, is_whole)
            finally:
                for scratch in (new, old):
                    shutil.rmtree(scratch, ignore_errors=True)
    except Timeout:
        raise InputError(folder, "another command is writing here", code="cannot-write") from None
    except OSError as error:
        raise _cannot_write(folder, error) from None


@contextlib.contextmanager
def result_file(path: Path, owner: str, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """`results_folder` for a command that writes one file. Do the work within: it checks first.

    Whatever is read within counts as an input.
    """
    inputs = list(inputs)
    check_folder(path.parent, [path.name], owner, inputs, adds=True)
    # The draft is elsewhere, so that the folder is not locked during the work.
    with tempfile.TemporaryDirectory(prefix="fragrules-") as scratch, noting_reads() as opened:
        yield Path(scratch, path.name)
        with results_folder(path.parent, "", owner, inputs + opened, adds=True) as draft:
            shutil.copyfile(Path(scratch, path.name), draft / path.name)


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yields a path with the same ending, which replaces `path` once it is written.

    It asks nobody, so it is for drafts, stores and the files that a program names itself.
    """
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
    # Such text is rare, and a search takes a quarter of the time of a replacement.
    text = pl.col(pl.String).str
    if any(found.any() for found in table.select(text.contains(_FORMULA_START).any())):
        table = table.with_columns(text.replace(_FORMULA_START, "'$1"))
    headers = pl.Series(table.columns, dtype=pl.String).str.replace(_FORMULA_START, "'$1")
    return table.rename(dict(zip(table.columns, headers, strict=True)))


def write_tsv(table: pl.DataFrame, path: Path) -> None:
    with path.open("wb") as file:
        as_text_cells(table).write_csv(file, separator="\t")


def write_csv(table: pl.DataFrame, path: Path, header: bool = True) -> None:
    with whole_file(path) as draft, draft.open("wb") as file:
        as_text_cells(table).write_csv(file, include_header=header)


def write_json(content: Mapping[str, Any], path: Path) -> None:
    path.write_bytes(json.dumps(content, indent=2, ensure_ascii=False).encode() + b"\n")
