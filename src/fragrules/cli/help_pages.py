"""Gives each command's help plain arguments and an example, and its group whole summaries."""

from typing import Any

from typer.core import TyperArgument, TyperGroup

EXAMPLES = {
    "annotate": "run.mzML -o results --mobile-phase ammonium,formate",
    "app": "--data runs",
    "batch": "samples.csv -o results --jobs 4 --export xlsx,mztab",
    "blocks": "--rules lipidms",
    "classes": "--rules lipidms",
    "demo": "-o demo-results",
    "evaluate": "spectra.mgf labels.csv --baseline lipidms",
    "explain": 'run.mzML --lipid "PC 16:0_18:1"',
    "export": "results --format metaboanalyst,lipidr -o sheets",
    "fragments": '"PC 16:0/18:1" --adduct M+H',
    "insilico metfrag": "metfrag.csv --model model/model.json -o ranked",
    "insilico rank": "spectra.mgf --preset qtof -o ranked",
    "insilico train": "spectra.mgf --labels labels.tsv -o model",
    "learn": "standards.mgf labels.csv --class PBut -o PBut.yaml",
    "library annotate": "run.mzML -o results --library mylibrary builtin",
    "library build": "spectra.msp --merge -o mylibrary",
    "library export": "--classes PC,PE --format csv,msp -o lipids",
    "masses": "PC PE -o masses.tsv",
    "parts": "--rules standard",
    "quantify": "results -o amounts --standards standards.csv",
    "show": "PC -o my-PC.yaml",
    "targeted artifacts": "picked/peaks.tsv -o marked --artifact-rt 0.6s",
    "targeted classify": "peaks.tsv --model model.json -o named",
    "targeted discover": "run.mzML --model model.json -o found",
    "targeted evaluate": "labelled.tsv -o checked --search",
    "targeted pick": "run1.mzML run2.mzML -o picked --peak-width 6s",
    "targeted train": "labelled.tsv -o model.json",
    "trace": "samples.csv -o traced --label 13C",
    "validate": "PBut.yaml",
}


class _PlainArgument(TyperArgument):
    """Shown by its metavar alone. typer would add braces, more dots and a Python type."""

    def get_usage_pieces(self, ctx: Any) -> list[str]:
        return [f"{self.metavar}" if self.required else f"[{self.metavar}]"]

    def get_help_record(self, ctx: Any) -> tuple[str, str]:
        return f"{self.metavar}", self.help or ""


def _complete(group: Any, path: str = "") -> None:
    for name, command in getattr(group, "commands", {}).items():
        command.short_help = " ".join((command.help or "").split("\n\n")[0].split())
        for parameter in command.params:
            if isinstance(parameter, TyperArgument):
                parameter.__class__ = _PlainArgument  # typer has no setting for this class
        if example := EXAMPLES.get(path + name):
            # \b keeps the paragraph from being wrapped, so that the line can be copied.
            command.epilog = f"\b\nExample:\n  fragrules {path}{name} {example}"
        _complete(command, f"{path}{name} ")


class WithExamples(TyperGroup):
    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        _complete(self)
