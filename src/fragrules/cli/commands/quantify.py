"""`quantify`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.destination import check_output
from fragrules.cli.options import DECISIONS, NoReport, Output, with_options
from fragrules.cli.study_options import AMOUNT_OPTIONS, show_amounts
from fragrules.cli.terminal import show_notes, showing_progress

app = typer.Typer()


@app.command()
@with_options(
    samples=(Path, "SHEET", "Groups, types, batches, order and amounts of the samples."),
    decisions=DECISIONS,
    **AMOUNT_OPTIONS,
    config=(Path, "FILE", "A quantify.json to repeat."),
)
def quantify(
    output: Output,
    options: dict[str, Any],
    source: Annotated[
        Path | None,
        typer.Argument(
            metavar="INPUT", help="A folder of results, or a table of lipids by samples."
        ),
    ] = None,
    no_report: NoReport = False,
) -> None:
    """Turn areas into amounts, with quality control, class sums and a workbook."""
    from fragrules.quantify import QuantifyResult, process
    from fragrules.quantify.result import WORKBOOK

    check_output(QuantifyResult, output, no_report, source, options, also=[WORKBOOK])
    with showing_progress() as progress:
        progress("Quantifying", None)
        result = process(source, **options)
        progress("Writing results", None)
        result.write(output, report=not no_report)
    show_notes(result.notes, result.warnings)
    show_amounts(result)
    print(f"Results are in {output}")
