"""`trace`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.destination import check_output
from fragrules.cli.options import NoReport, Output, with_settings
from fragrules.cli.study_options import Jobs, Scheduler, Spectra, StoreFolder, end_if_any_failed
from fragrules.cli.terminal import show_notes, showing_progress

app = typer.Typer()


@app.command()
@with_settings(
    label=(str, "13C|D", "The tracer's isotope. Default: 13C."),
    targets=(Path, "TABLE", "The lipids to trace. Default: those that are named."),
    purity=(float, "SHARE", "The isotope's share at a labelled position. Default: 1."),
    resolution=(float, "R", "Resolving power, if it parts isotopes of one nominal mass."),
    min_coelution=(float, "R", "The least correlation of an isotopologue. Default: 0.7."),
)
def trace(
    output: Output,
    options: dict[str, Any],
    inputs: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="INPUT...",
            help="Runs, their folder, a sample sheet, a batch's results, or a feature table.",
        ),
    ] = None,
    spectra: Spectra = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    store: StoreFolder = None,
    no_report: NoReport = False,
) -> None:
    """Measure 13C or D isotopologues, corrected for natural abundance."""
    from fragrules import batch

    check_output(batch.TraceResult, output, no_report, inputs, spectra, options)
    earlier = (inputs[0] if inputs else output) / "store"
    with showing_progress() as progress:
        result = batch.trace(
            inputs or (), spectra=spectra or (), jobs=jobs, scheduler=scheduler,
            store=store or (earlier if earlier.is_dir() else output / "store"), progress=progress,
            **options,
        )  # fmt: skip
        result.write(output, report=not no_report)
    show_notes(result.notes, result.warnings)
    found = result.enrichment.drop_nulls("enrichment")
    print(
        f"Traced {found['target'].n_unique()} of {result.enrichment['target'].n_unique()} targets "
        f"in {found['sample'].n_unique()} samples."
    )
    print(f"Results are in {output}")
    end_if_any_failed(result.failed)
