"""Progress, notes and summaries on the terminal."""

import contextlib
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from fragrules.base.progress import Progress

if TYPE_CHECKING:
    import polars as pl

    from fragrules.annotation.result import Result

_COMPILING = "Compiling kernels for this computer. This happens once and takes up to a minute."


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextlib.contextmanager
def announcing_compilation() -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        # numba does not promise to keep its events, and the work goes on without the notice.
        with contextlib.suppress(ImportError, AttributeError, TypeError, ValueError):
            stack.enter_context(_listening_to_numba())
        yield


def _listening_to_numba() -> contextlib.AbstractContextManager[object]:
    from numba.core import event

    announce = cache(lambda: say(_COMPILING))

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            announce()

        def on_end(self, _: object) -> None:
            """Nothing is left to say."""

    return event.install_listener("numba:compile", Announcer())  # type: ignore[no-any-return]


@contextlib.contextmanager
def showing_progress() -> Iterator[Progress]:
    """A live bar on a terminal, and one line a step in a log."""
    with announcing_compilation():
        if sys.stderr.isatty():
            with _live_bar() as progress:
                yield progress
            return
        seen = set()

        def log(step: str, done: float | None) -> None:
            if step not in seen:
                seen.add(step)
                say(f"{step} ...")

        yield log


@contextlib.contextmanager
def _live_bar() -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    text = progress.TextColumn("{task.description}", markup=False)
    columns = (
        progress.SpinnerColumn("line"),
        text,
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda step, done: bar.update(task, description=step, completed=min(done or 0, 0.999))


def show_notes(notes: Iterable[str], warnings: Iterable[str]) -> None:
    for note in notes:
        print(note)
    for warning in warnings:
        say(f"warning: {warning}")


def show_table(table: "pl.DataFrame") -> None:
    """All rows, in aligned columns."""
    rows = [table.columns, *([("" if c is None else str(c)) for c in row] for row in table.rows())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(
            "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        )


def show_result(result: "Result", folder: Path) -> None:
    show_notes(result.notes, result.warnings)
    top = result.annotations.filter(rank=1).unique(
        ["source", "feature_id"], keep="first", maintain_order=True
    )
    print(f"Named {top.height} of {result.features.height} features.")
    for column in ("level", "class") if top.height else ():
        counts = (
            top[column].drop_nulls().value_counts().sort("count", column, descending=[True, False])
        )
        if listed := ", ".join(f"{name} {count}" for name, count in counts.rows()):
            print(f"  by {column}: {listed}")
    print(f"Results are in {folder}")
