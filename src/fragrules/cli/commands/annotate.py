"""`annotate` and `demo`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.head_start import start_reading
from fragrules.cli.options import FragmentTables, NoReport, Output, with_settings
from fragrules.cli.study_options import Exports, Spectra, exporter
from fragrules.cli.terminal import show_result, showing_progress

app = typer.Typer()


@app.command()
@with_settings()
def annotate(
    output: Output,
    options: dict[str, Any],
    inputs: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="INPUT...",
            help="mzML, mzXML, MGF, MSP or .ms2 files, or peak or feature tables.",
        ),
    ] = None,
    fragments: FragmentTables = None,
    spectra: Spectra = None,
    export: Exports = None,
    no_report: NoReport = False,
) -> None:
    """Name the lipids in runs, spectra, peak tables or feature tables."""
    start_reading(inputs)
    import fragrules

    write_exports = exporter(export)
    with showing_progress() as progress:
        result = fragrules.annotate(
            inputs or (),
            fragments=fragments or (),
            spectra=spectra or (),
            progress=progress,
            **options,
        )
        progress("Writing results", None)
        result.write(output, report=not no_report)
        write_exports(result, output)
    show_result(result, output)


@app.command()
def demo(output: Output = Path("demo-results"), no_report: NoReport = False) -> None:
    """Simulate a run and annotate it."""
    from fragrules.simulation.demo import run_demo

    print("This run is simulated: it shows how fragrules works, not how accurate it is.")
    with showing_progress() as progress:
        result, verdict = run_demo(output, not no_report, progress)
    show_result(result, output)
    print(verdict)
