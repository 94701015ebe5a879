"""`annotate` and `demo`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.destination import check_output
from fragrules.cli.first_start import compile_if_first, compiling_before_reading
from fragrules.cli.frugal_memory import be_frugal_if_large
from fragrules.cli.head_start import start_reading
from fragrules.cli.options import DECISIONS, FragmentTables, NoReport, Output, with_settings
from fragrules.cli.study_options import Exports, Spectra, exporter
from fragrules.cli.terminal import show_result, showing_progress

app = typer.Typer()


def _has_samples(path: Path) -> bool:
    from fragrules.io.feature_table import exporting_tool, open_table
    from fragrules.io.formats import detect_format

    return detect_format(path) == "table" and bool(exporting_tool(open_table(path)))


@app.command()
@with_settings(decisions=DECISIONS)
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
    be_frugal_if_large(inputs or ())
    import fragrules

    write_exports = exporter(export)
    # Telling a feature table takes time, so only where its further files would meet others.
    also = [name for name in ("lipids.tsv", "samples.tsv") if (output / name).exists()]
    also = also if also and (spectra or any(map(_has_samples, inputs or ()))) else []
    given = (inputs, fragments, spectra, options)
    check_output(fragrules.Result, output, no_report, *given, exports=export, also=also)
    with showing_progress() as progress:
        result = fragrules.annotate(
            inputs or (),
            fragments=fragments or (),
            spectra=spectra or (),
            progress=compiling_before_reading(progress),
            **options,
        )
        progress("Writing results", None)
        result.write(output, report=not no_report)
        write_exports(result, output)
    show_result(result, output)


@app.command()
def demo(output: Output = Path("demo-results"), no_report: NoReport = False) -> None:
    """Simulate a run and annotate it."""
    from fragrules import Result
    from fragrules.simulation.demo import RUN_NAME, run_demo

    check_output(Result, output, no_report, also=[RUN_NAME, "truth.tsv"])
    print("This run is simulated: it shows how fragrules works, not how accurate it is.")
    with showing_progress() as progress:
        compile_if_first(progress)
        result, verdict = run_demo(output, not no_report, progress)
    show_result(result, output)
    print(verdict)
