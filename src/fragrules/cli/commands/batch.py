"""`batch`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.destination import check_output
from fragrules.cli.first_start import compile_if_first
from fragrules.cli.options import DECISIONS, NoReport, Output, with_settings
from fragrules.cli.study_options import (
    AMOUNT_OPTIONS,
    Exports,
    Jobs,
    Scheduler,
    Spectra,
    StoreFolder,
    end_if_any_failed,
    exporter,
    show_amounts,
)
from fragrules.cli.table_study import run_table_study, table_study
from fragrules.cli.terminal import show_lipids, show_notes, showing_progress

app = typer.Typer()


@app.command()
@with_settings(
    align=(bool, "", "Correct retention times."),
    max_shift=(
        str,
        "TIME",
        "The largest drift to each side, such as 0.5min. Default: 60s or more.",
    ),
    span=(float, "SHARE", "The landmarks in each local fit. Default: 0.2."),
    group_mz=(str, "TOL", "To each side of a feature's m/z. Default: the precursors'."),
    group_rt=(
        str,
        "TIME",
        "To each side of a feature's time, such as 6s. Default: a peak's width.",
    ),
    min_share=(float, "SHARE", "Keep features found in this share of the samples. Default: 0.25."),
    min_group_share=(float, "SHARE", "Also keep features found in this share of any one group."),
    fill=(bool, "", "Fill gaps from the raw signal."),
    keep=(str, "all|frequent", "Every name, or only the most frequent."),
    decisions=DECISIONS,
    **AMOUNT_OPTIONS,
)
def batch(
    output: Output,
    options: dict[str, Any],
    samples: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="SAMPLES...", help="A sample sheet, a folder of runs, runs, or a feature table."
        ),
    ] = None,
    spectra: Spectra = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    store: StoreFolder = None,
    export: Exports = None,
    no_report: NoReport = False,
) -> None:
    """Turn the runs of a study into one table of lipids by samples."""
    from fragrules.batch import BatchResult, Study
    from fragrules.quantify import QuantifyResult

    if aligned := table_study(samples or [], spectra or [], options.get("config")):
        run_table_study(aligned, output, options, export, no_report)
        return
    write_exports = exporter(export)
    also = QuantifyResult.file_names() + ([] if no_report else [BatchResult.AMOUNTS_REPORT])
    also += ["normalised.tsv"] if {"standards", "pairs"} & set(options) else []
    check_output(BatchResult, output, no_report, samples, options, exports=export, also=also)
    with showing_progress() as progress:
        with Study(
            samples or (), store=store or output / "store", jobs=jobs, scheduler=scheduler,
            progress=progress, **options,
        ) as study:  # fmt: skip
            compile_if_first(progress)
            result = study.run()
        progress("Writing results", None)
        result.write(output, report=not no_report)
        write_exports(result, output)
    show_notes([*result.notes, *result.quantities.notes], result.warnings)
    for step, (stored, runs) in study.reused.items():
        if stored:
            print(f"{step}: {stored} of {runs} runs came from the store.")
    print(
        f"{result.features.height} features in {len(result.sample_names)} samples; "
        f"{result.features['name'].count()} are named, as {result.lipids.height} lipids."
    )
    show_lipids(result.lipids)
    show_amounts(result.quantities)
    print(f"Results are in {output}")
    end_if_any_failed(result.failed)
