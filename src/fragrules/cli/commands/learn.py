"""The command that writes a class file from labelled spectra."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fragrules.cli.options import with_settings
from fragrules.cli.terminal import show_notes, show_table, showing_progress

if TYPE_CHECKING:
    from fragrules import Learned

app = typer.Typer()
SHOWN_ROWS = 15


def _show(learned: "Learned", output: Path) -> None:
    show_notes(learned.notes, learned.warnings)
    print("Spectra named when their species is left out of the learning:")
    show_table(learned.accuracy)
    taken = learned.taken
    lost = taken.filter(change="lost").height
    print(f"\nFrom the other classes it takes {taken.height} spectra, {lost} of them to their harm.")
    if taken.height:
        show_table(taken.sort(taken["change"] != "lost", maintain_order=True).head(SHOWN_ROWS))
    print(f"\n{learned.name} is in {output}. Use it with: --rules standard --rules {output}")


@app.command()
@with_settings(
    "rules", "preset", "precursor_tolerance", "fragment_tolerance", "polarity", "adducts",
    formula=(str, "FORMULA", "The molecule without its chains. Default: inferred."),
    chains=(str, "A,B", "The kinds or lists of chains, such as acyl,acyl. Default: inferred."),
    shorthand=(str, "WORD", "What the labels of the class start with. Default: its name."),
)  # fmt: skip
def learn(
    spectra: Annotated[Path, typer.Argument(metavar="SPECTRA")],
    labels: Annotated[
        Path, typer.Argument(metavar="LABELS", help="A table of feature_id, name and adduct.")
    ],
    name: Annotated[str, typer.Option("--class", metavar="NAME", help="The class to learn.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The class file.")],
    options: dict[str, Any],
) -> None:
    """Write a class file from labelled spectra of a few species."""
    import fragrules
    from fragrules.io.output import result_file

    with result_file(output, "learn", [spectra, labels]) as draft, showing_progress() as progress:
        learned = fragrules.learn(spectra, labels, name, progress=progress, **options)
        draft.write_text(learned.text, encoding="utf-8")
    _show(learned, output)
