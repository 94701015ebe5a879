"""`insilico rank`, `insilico train` and `insilico metfrag`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.destination import check_output
from fragrules.cli.options import NoReport, Option, Output, with_settings
from fragrules.cli.terminal import show_notes, show_result, show_table, showing_progress

app = typer.Typer()
insilico = typer.Typer(
    no_args_is_help=True, help="Name lipids by breaking the bonds of structures."
)
app.add_typer(insilico, name="insilico")

_SEARCH = (
    "rules", "preset", "precursor_tolerance", "fragment_tolerance", "polarity", "classes",
    "adducts", "mobile_phase", "config", "set",
)  # fmt: skip
_STRUCTURES: dict[str, Option] = {
    "structures": (Path, "FILE", "SDF, SMILES or InChI. Default: the rules' templates."),
    "fragmentation": (Path, "FILE", "Your own copy of rules/insilico/fragmentation.yaml."),
}
_MODEL = (Path, "FILE", "A model.json from `insilico train`. Default: the shipped one.")
_MIN_FCP = (float, "P", "The least class probability of a name. Default: 0.6.")
_TOP = (int, "N", "The most rows for one spectrum. Default: 10.")


@insilico.command()
@with_settings(*_SEARCH, **_STRUCTURES, model=_MODEL, min_fcp=_MIN_FCP, top=_TOP)
def rank(
    output: Output,
    options: dict[str, Any],
    inputs: Annotated[
        list[Path] | None,
        typer.Argument(metavar="SPECTRA...", help="MGF, MSP, .ms2, mzML or mzXML files."),
    ] = None,
    no_report: NoReport = False,
) -> None:
    """Rank candidate structures for each spectrum."""
    import fragrules.insilico

    check_output(fragrules.insilico.Ranking, output, no_report, inputs, options)
    with showing_progress() as progress:
        result = fragrules.insilico.rank(inputs or (), progress=progress, **options)
        progress("Writing results", None)
        result.write(output, report=not no_report)
    show_result(result, output)


@insilico.command()
@with_settings(
    *_SEARCH,
    **_STRUCTURES,
    min_fcp=_MIN_FCP,
    credit=(str, "TEXT", "Whose data these are; kept in the model."),
)
def train(
    output: Output,
    options: dict[str, Any],
    inputs: Annotated[
        list[Path] | None,
        typer.Argument(metavar="INPUT...", help="Labelled spectra, or tables of scores."),
    ] = None,
    labels: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="TABLE", help="One for each input. Default: NAME.labels.tsv beside it."
        ),
    ] = None,
    no_report: NoReport = False,
) -> None:
    """Fit and cross-validate a model of class probabilities."""
    import fragrules.insilico

    also = [] if no_report else ["roc.png", "scores.png"]
    check_output(fragrules.insilico.Training, output, no_report, inputs, labels, options, also=also)
    with showing_progress() as progress:
        training = fragrules.insilico.train(
            inputs or (), labels=labels or (), progress=progress, **options
        )
        progress("Writing results", None)
        training.write(output, report=not no_report)
    show_notes(training.notes, training.warnings)
    show_table(training.metrics.drop("foreground_fcp", "background_fcp"))
    print(f"The model is {output / 'model.json'}")


@insilico.command()
@with_settings(
    "rules",
    "polarity",
    "config",
    min_fcp=_MIN_FCP,
    top=_TOP,
    model=(Path, "FILE", "A model.json fitted on MetFrag's scores."),
)
def metfrag(
    output: Output,
    options: dict[str, Any],
    tables: Annotated[
        list[Path] | None,
        typer.Argument(metavar="TABLE...", help="MetFrag's results, one a spectrum."),
    ] = None,
    no_report: NoReport = False,
) -> None:
    """Add names and class probabilities to MetFrag's result tables."""
    import fragrules.insilico

    check_output(fragrules.insilico.Ranking, output, no_report, tables, options)
    result = fragrules.insilico.rank_metfrag(tables or (), **options)
    result.write(output, report=not no_report)
    show_result(result, output)
