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

MOST_COUNTED = 12
UNNAMED_LISTED = 5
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


def _can_redraw() -> bool:
    """The old Windows console gets plain lines, which it cannot garble."""
    if not sys.stderr.isatty():
        return False
    from rich.console import Console

    return not Console(stderr=True).legacy_windows


@contextlib.contextmanager
def showing_progress() -> Iterator[Progress]:
    """A live bar on a terminal, and one line a step in a log."""
    with announcing_compilation():
        if _can_redraw():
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


def _counted(values: "pl.Series") -> str:
    counts = values.drop_nulls().value_counts().sort("count", values.name, descending=[True, False])
    rest = f", and {counts.height - MOST_COUNTED} more" if counts.height > MOST_COUNTED else ""
    return ", ".join(f"{name} {count}" for name, count in counts.head(MOST_COUNTED).rows()) + rest


def show_lipids(lipids: "pl.DataFrame") -> None:
    """The confident lipids first. A method without error rates has only tentative ones."""
    confident, tentative = (lipids.filter(status=own) for own in ("confident", "tentative"))
    if confident.height:
        errors = confident["error_probability"].fill_null(0).to_numpy()
        print(
            f"{confident.height} confident lipids, each with an error probability of at most "
            f"{errors.max():.2g}; about {errors.sum():.1f} of them are expected to be wrong."
        )
        print(f"  by class: {_counted(confident['class'])}")
        print(f"  by level: {_counted(confident['level'])}")
    else:
        print("No lipid is confident.")
    if tentative.height:
        by_mass = tentative.filter(level="precursor").height
        print(f"{tentative.height} tentative lipids, {by_mass} of them without fragments.")
        if not confident.height and (classes := _counted(tentative["class"])):
            print(f"  by class: {classes}")


def show_result(result: "Result", folder: Path) -> None:
    from fragrules.model.unnamed import large_unnamed  # loads polars

    show_notes(result.notes, result.warnings)
    show_lipids(result.lipids)
    if artifacts := result.annotations.filter(status="artifact").n_unique(["source", "feature_id"]):
        print(f"{artifacts} features are artifacts; `origin` in annotations.tsv says of what.")
    unnamed = large_unnamed(result.runs, result.annotations).head(UNNAMED_LISTED)
    if unnamed.height:
        print("The largest features with a spectrum and no name:")
    for name, mz, rt, size, _ in unnamed.rows():
        time = "" if rt is None else f" at {rt:.0f} s"
        print(f"  {name}: m/z {mz:.4f}{time}, intensity {size:.2g}")
    print(f"Results are in {folder}")
