"""What the commands for studies and feature tables share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fragrules.cli.options import Option
from fragrules.cli.terminal import say

if TYPE_CHECKING:
    from fragrules.quantify import QuantifyResult

FORMAT_NAMES = (
    "mztab, inclusion, mgf, msp, metaboanalyst, lipidr, xlsx, thermo, qexactive, agilent or all"
)

Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs", "-j", metavar="N", help="How many runs to process at once. Default: what fits."
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Process the runs on this dask cluster.")
]
StoreFolder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="For each run's results. Default: store, in the output."),
]
Spectra = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="MS2 spectra or a DDA run for a feature table. Repeats."),
]
Exports = Annotated[
    list[str] | None, typer.Option("--export", metavar="A,B", help=f"Also write {FORMAT_NAMES}.")
]
AMOUNT_OPTIONS: dict[str, Option] = {
    "standards": (Path, "TABLE", "Internal standards, and their amounts."),
    "pairs": (Path, "TABLE", "The standard and response factor of single lipids."),
    "standard_volume": (str, "VOLUME", "Of the standards' solution in each sample, such as 10uL."),
    "sample_amount": (str, "AMOUNT", "Of each sample that the sheet gives none, such as 20mg."),
    "unit": (str, "UNIT", "Of the amounts, such as nmol/mL. Default: from the inputs."),
    "isotopes": (bool, "", "Correct for natural isotopes. Default: yes, but for a plain table."),
    "resolution": (float, "R", "m/z over a peak's width, for isotope overlap. Default: as seen."),
    "drift": (bool, "", "Correct the areas' drift and batches from the pooled QCs."),
    "min_blank_ratio": (float, "RATIO", "Of samples to blanks, for a lipid to pass. Default: 3."),
    "max_qc_cv": (float, "PERCENT", "For a lipid to pass. Default: 30."),
    "max_missing": (float, "PERCENT", "Of the samples, for a lipid to pass. Default: 50."),
    "status": (str, "confident|tentative", "The least that passes. Default: confident."),
    "reference": (str, "GROUP", "What other groups are compared with. Default: the control."),
}


def show_amounts(result: "QuantifyResult") -> None:
    from fragrules.quantify.quality import reasons_of

    reasons = ", ".join(f"{count} for {why}" for why, count in reasons_of(result.amounts).items())
    print(
        f"{result.amounts['passed'].sum()} of {result.amounts.height} lipids in amounts.tsv passed"
        + (f"; not passed: {reasons}." if reasons else ".")
    )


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
