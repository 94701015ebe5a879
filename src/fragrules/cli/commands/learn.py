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


def _show_taken(learned: "Learned", what: str) -> None:
    taken = learned.taken
    gained, lost = (taken.filter(change=change).height for change in ("gained", "lost"))
    print(f"\n{what}: {taken.height} ({gained} gained, {lost} lost).")
    if taken.height:
        show_table(taken.sort(taken["change"] != "lost", maintain_order=True).head(SHOWN_ROWS))
    if taken.height > SHOWN_ROWS:
        print(f"and {taken.height - SHOWN_ROWS} more")


def _show_class(learned: "Learned") -> None:
    print("Accuracy with each species left out of the learning, in spectra:")
    show_table(learned.accuracy)
    _show_taken(learned, "Spectra that it takes from the other classes")


def _show_changes(learned: "Learned") -> None:
    print(learned.diff or "No change gains enough on these spectra.\n")
    if learned.diff:
        show_table(learned.proposals)
        _show_taken(learned, "Spectra whose first name changes")
        print()
    print("Accuracy on the spectra that it was fitted to:")
    show_table(learned.accuracy)


@app.command()
@with_settings(
    "rules", "preset", "precursor_tolerance", "fragment_tolerance", "polarity", "adducts",
    formula=(str, "FORMULA", "The molecule without its chains. Default: inferred."),
    chains=(str, "A,B", "The kinds or lists of chains, such as acyl,acyl. Default: inferred."),
    without=(str, "A,B", "Classes of the rules to do without, such as one that it replaces."),
    shorthand=(str, "WORD", "What the labels of the class start with. Default: its name."),
)  # fmt: skip
def learn(
    spectra: Annotated[Path, typer.Argument(metavar="SPECTRA", help="An MGF, MSP or .ms2 file.")],
    labels: Annotated[
        Path, typer.Argument(metavar="LABELS", help="A table of feature_id, name and adduct.")
    ],
    name: Annotated[str, typer.Option("--class", metavar="NAME", help="The class to learn.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The class file.")],
    options: dict[str, Any],
    improve: Annotated[
        bool, typer.Option("--improve", help="Propose changes to the class of this name.")
    ] = False,
) -> None:
    """Write a class file from labelled spectra of a few species."""
    import fragrules
    from fragrules.io.output import result_file

    with result_file(output, "learn", [spectra, labels]) as draft, showing_progress() as progress:
        learned = fragrules.learn(
            spectra, labels, name, improve=improve, progress=progress, **options
        )
        draft.write_text(learned.text, encoding="utf-8")
    show_notes(learned.notes, learned.warnings)
    (_show_changes if improve else _show_class)(learned)
    print(f"\n{name} is in {output}. Use it with: --rules standard --rules {output}")
