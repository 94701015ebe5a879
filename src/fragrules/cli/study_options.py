"""What the commands for studies and feature tables share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.terminal import say

FORMAT_NAMES = (
    "mztab, inclusion, mgf, msp, metaboanalyst, lipidr, xlsx, thermo, qexactive, agilent or all"
)

Jobs = Annotated[
    int, typer.Option("--jobs", "-j", metavar="N", help="How many runs to process at once.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Process the runs on this dask cluster.")
]
StoreFolder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where each run's results are kept. Default: DIR/store."),
]
Spectra = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="MS2 spectra or a DDA run for a feature table. Repeats."),
]
Exports = Annotated[
    list[str] | None, typer.Option("--export", metavar="A,B", help=f"Also write {FORMAT_NAMES}.")
]


def exporter(formats: list[str] | None) -> Callable[[Any, Path], object]:
    """Checks the formats at once, and returns what writes them when the work is done."""
    if not formats:
        return lambda result, folder: None
    from fragrules.export.formats import chosen_formats, export

    chosen = chosen_formats(formats)
    return lambda result, folder: export(result, folder, formats=chosen)


def end_if_any_failed(failed: Mapping[str, str]) -> None:
    for name, cause in failed.items():
        say(f"error: sample {name} failed: {cause}")
    if failed:
        raise typer.Exit(1)
