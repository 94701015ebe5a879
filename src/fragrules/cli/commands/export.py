"""`export`."""

from pathlib import Path
from typing import Annotated

import typer

from fragrules.cli.study_options import FORMAT_NAMES

app = typer.Typer()


@app.command()
def export(
    results: Annotated[Path, typer.Argument(metavar="RESULTS", help="A folder of named features.")],
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", "-f", metavar="A,B", help=f"{FORMAT_NAMES} (the default)."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: RESULTS.")
    ] = None,
    unnamed: Annotated[
        bool, typer.Option("--unnamed", help="Also list the features without a name in mzTab-M.")
    ] = False,
    no_report: Annotated[bool, typer.Option("--no-report", hidden=True)] = False,
) -> None:
    """Write results in the formats of other programs."""
    from fragrules import batch

    for path in batch.export(results, output or results, formats=formats or "all", unnamed=unnamed):
        print(f"Wrote {path}")
