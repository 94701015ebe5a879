"""Commands for rule authors."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from fragrules.cli.options import FragmentTables, split_commas, with_settings
from fragrules.cli.terminal import show_notes, show_table, showing_progress

app = typer.Typer()


class Style(StrEnum):
    TEXT = "text"
    JSON = "json"


def _note_replacement(options: dict[str, Any]) -> None:
    from fragrules.language.loader import replacement_notes

    show_notes(replacement_notes(options.get("rules", ["standard"])), ())


@app.command()
def validate(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Files, folders, standard or lipidms.")
    ],
    style: Annotated[
        Style, typer.Option("--format", metavar="text|json", help="How problems are printed.")
    ] = Style.TEXT,
) -> None:
    """Check rule files and run their examples."""
    import fragrules

    problems = fragrules.validate(paths)
    errors = sum(problem.severity == "error" for problem in problems)
    if style == Style.JSON:
        print(json.dumps([problem.to_dict() for problem in problems], indent=2))
    else:
        for problem in problems:
            print(problem)
        verdict = "Not valid" if errors else "Valid"
        print(f"{verdict}: {errors} errors, {len(problems) - errors} warnings.")
    raise typer.Exit(1 if errors else 0)


@app.command()
@with_settings("rules")
def masses(
    options: dict[str, Any],
    classes: Annotated[
        list[str] | None, typer.Argument(metavar="CLASS...", help="Default: all.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: print it.")
    ] = None,
) -> None:
    """Export the mass table of classes, tab-separated."""
    import fragrules
    from fragrules.io.output import result_file, write_tsv

    chosen = split_commas(classes)
    if output is None:
        print(fragrules.mass_table(chosen, **options).write_csv(separator="\t"), end="")
        return
    with result_file(output, "masses", map(Path, options.get("rules", ()))) as draft:
        write_tsv(fragrules.mass_table(chosen, **options), draft)


@app.command()
@with_settings("rules")
def classes(options: dict[str, Any]) -> None:
    """List the classes of a rule set."""
    import fragrules

    show_table(fragrules.classes(**options).select("class", "title", "adducts"))


@app.command()
@with_settings("rules")
def show(
    name: Annotated[str, typer.Argument(metavar="CLASS|PART", help="Such as PC.")],
    options: dict[str, Any],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: print it.")
    ] = None,
) -> None:
    """Show a class or a part with every `use:` written out, or copy a class as a start."""
    from fragrules.authoring.written_out import written_out
    from fragrules.io.output import result_file

    if output is None:
        print(written_out(name, **options), end="")
        return
    with result_file(output, "show", map(Path, options.get("rules", ()))) as draft:
        draft.write_text(written_out(name, **options), encoding="utf-8")
    print(f"Wrote {output}. Edit it, and search with --rules standard --rules {output}")


@app.command()
@with_settings("rules")
def parts(options: dict[str, Any]) -> None:
    """List the parts that `use:` can name."""
    from fragrules.authoring.written_out import part_table

    show_table(part_table(**options))


@app.command()
@with_settings("rules")
def blocks(options: dict[str, Any]) -> None:
    """List the blocks that rule strings can name, such as fa in fa_M-H."""
    from fragrules.authoring.written_out import block_table

    show_table(block_table(**options))


@app.command()
@with_settings("rules")
def fragments(
    name: Annotated[str, typer.Argument(metavar="NAME", help='Such as "PC 16:0/18:1".')],
    options: dict[str, Any],
    adduct: Annotated[
        str | None, typer.Option(metavar="ION", help="Such as M+H. Default: all.")
    ] = None,
) -> None:
    """List the ions that the rules expect of a lipid."""
    import fragrules

    table = fragrules.fragments(name, adduct, **options)
    show_table(table.with_columns(table["mz"].map_elements("{:.4f}".format)))


@app.command()
@with_settings()
def explain(
    path: Annotated[Path, typer.Argument(metavar="INPUT", help="A run, spectra or a peak table.")],
    options: dict[str, Any],
    lipid: Annotated[
        str | None, typer.Option(metavar="NAME", help='Such as "PC 16:0_18:1".')
    ] = None,
    feature: Annotated[str | None, typer.Option(metavar="ID", help="Only this feature.")] = None,
    fragments: FragmentTables = None,
) -> None:
    """Say why a lipid was called or where it failed, or what came nearest for a feature."""
    import fragrules

    with showing_progress() as progress:
        found = fragrules.explain(
            path, lipid, feature=feature, fragments=fragments or (), progress=progress, **options
        )
    _note_replacement(options)
    print(found)


@app.command()
@with_settings()
def evaluate(
    spectra: Annotated[Path, typer.Argument(metavar="SPECTRA", help="An MGF, MSP or .ms2 file.")],
    labels: Annotated[
        Path, typer.Argument(metavar="LABELS", help="A table of feature_id and name.")
    ],
    options: dict[str, Any],
    baseline: Annotated[
        list[str] | None, typer.Option(metavar="SET|PATH", help="Rules to compare with. Repeats.")
    ] = None,
) -> None:
    """Measure accuracy by class, and what a change of rules gains and loses."""
    import fragrules

    with showing_progress() as progress:
        found = fragrules.evaluate(
            spectra, labels, baseline=baseline or None, progress=progress, **options
        )
    _note_replacement(options)
    show_notes((), found.warnings)
    show_table(found.classes)
    if found.changes is not None:
        gained = found.changes.filter(change="gained").height
        print(f"\nAgainst the baseline: {gained} gained, {found.changes.height - gained} lost.")
        if found.changes.height:
            show_table(found.changes.sort("change", "class", "feature_id"))
