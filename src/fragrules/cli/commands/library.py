"""`library annotate`, `library build` and `library export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from fragrules.cli.destination import check_output
from fragrules.cli.head_start import start_reading
from fragrules.cli.options import (
    FragmentTables,
    NoReport,
    Output,
    split_commas,
    with_options,
    with_settings,
)
from fragrules.cli.terminal import show_notes, show_result, showing_progress

if TYPE_CHECKING:
    from fragrules.library import Written

app = typer.Typer()
group = typer.Typer(no_args_is_help=True, help="Search, build and export fragment libraries.")
app.add_typer(group, name="library")


class _TakesManyLibraries(TyperCommand):
    """All paths after `--library` are libraries, and none is taken for an input."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        spelled: list[str] = []
        for arg in args:
            if spelled[-2:-1] == ["--library"] and not arg.startswith("-"):
                spelled.append("--library")
            spelled += arg.split("=", 1) if arg.startswith("--library=") else [arg]
        return super().parse_args(ctx, spelled)


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def _show_written(written: "Written", folder: Path) -> None:
    show_notes([], written.warnings)
    print(
        f"Wrote {written.positive} positive and {written.negative} negative entries "
        f"in {len(written.files)} files to {folder}"
    )


@group.command(cls=_TakesManyLibraries)
@with_settings(
    "precursor_tolerance", "fragment_tolerance", "rt_tolerance", "coelution", "polarity", "mode",
    "rules", "preset", "classes", "adducts", "mobile_phase", "rt_range", "rt_unit", "config", "set",
    targets=(Path, "TABLE", "The features to annotate. Default: all."),
    xcms_features=(Path, "TABLE", "The XCMS features that RAMClustR has clustered."),
    xcms_options=(Path, "TABLE", "Peak detection from MetaboAnnotatoR's XCMS_options.csv."),
    rt_windows=(Path, "TABLE", "When each class elutes."),
    energy=(float, "EV", "The collision energy to use. Default: the highest."),
    in_source_correlation=(float, "R", "The least correlation of an in-source ion. Default: 0.9."),
    match_weight=(float, "W", "The matched ions' share of the score. Default: 0.5."),
    max_rank=(int, "N", "The last rank that is kept. Default: 10."),
)  # fmt: skip
def annotate(
    output: Output,
    options: dict[str, Any],
    inputs: Annotated[
        list[Path] | None,
        typer.Argument(metavar="INPUT...", help="Runs, spectrum files, or RAMClustR's .msp."),
    ] = None,
    library: Annotated[
        list[str] | None,
        _option("PATH...", "Libraries, folders of them, or builtin (the default)."),
    ] = None,
    fragments: FragmentTables = None,
    plots: Annotated[str | None, _option("pdf|png", "Draw each candidate's ions.")] = None,
    plot_rank: Annotated[int, _option("N", "The last rank that is drawn.")] = 1,
    no_report: NoReport = False,
) -> None:
    """Name features by fragment libraries.

    The tolerances default to 25ppm for parents and 0.01Da for fragments.
    """
    start_reading(inputs)
    import fragrules.library
    from fragrules.library.result import FURTHER_FILES, PLOTS_FOLDER, LibraryResult, check_plots

    check_plots(plots, plot_rank)
    also = [*FURTHER_FILES, *([f"{PLOTS_FOLDER}/"] if plots else [])]
    check_output(LibraryResult, output, no_report, inputs, fragments, options, also=also)
    with showing_progress() as progress:
        result = fragrules.library.annotate(
            inputs or (), libraries=library or (), fragments=fragments or (), progress=progress,
            **options,
        )  # fmt: skip
        progress("Writing results", None)
        result.write(output, not no_report, plots=plots, plot_rank=plot_rank, progress=progress)
    show_result(result, output)


@group.command()
@with_options(
    name=(str, "TEXT", "The compound of a two-column spectrum."),
    adduct=(str, "ION", "Such as [M+H]+, for spectra that state none."),
    mz=(float, "M/Z", "The parent of a two-column spectrum."),
    polarity=(str, "SIGN", "Keep only positive or negative."),
    noise=(float, "SHARE", "Of the base peak; weaker peaks go. Default: 0.005."),
    marker_threshold=(float, "SHARE", "Of the base peak; taller peaks are markers. Default: 0.1."),
    marker_weight=(float, "W", "The weight that markers share. Default: 0.9."),
    tolerance=(str, "TOL", "Within which a peak is the parent. Default: 0.01Da."),
)
def build(
    inputs: Annotated[
        list[Path],
        typer.Argument(metavar="INPUT...", help="MSP or MGF files, or a two-column spectrum."),
    ],
    output: Output,
    options: dict[str, Any],
    merge: Annotated[
        bool, typer.Option("--merge", help="Join the spectra of one compound and adduct.")
    ] = False,
) -> None:
    """Make libraries from measured spectra."""
    import fragrules.library

    _show_written(fragrules.library.build(inputs, output, merge=merge, **options), output)


@group.command()
@with_settings(
    *("rules", "polarity", "classes", "adducts", "mobile_phase"),
    max_entries=(int, "N", "The most chain sets of one class. Default: 6000."),
    marker_weight=(float, "W", "The weight that a name's own ions share. Default: 0.9."),
)
def export(
    output: Output,
    options: dict[str, Any],
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="A,B", help="csv or msp. Default: both."),
    ] = None,
) -> None:
    """Write a rule set as libraries and as MSP."""
    import fragrules.library
    from fragrules.library.writing import FORMATS

    chosen = split_commas(formats) or FORMATS
    _show_written(fragrules.library.export(output, formats=chosen, **options), output)
