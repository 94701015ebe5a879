"""What the rule editor finds out about a class file, a lipid and a pasted spectrum."""

import os
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import polars as pl
import yaml

import fragrules
from fragrules import Diagnostic, Explanation, FragrulesError

RULE_FILE = "rule.yaml"


class Draft(NamedTuple):
    rules: str
    lipid: str = ""
    precursor: str = ""
    polarity: str = "positive"
    peaks: str = ""
    preset: str = ""
    with_standard: bool = False


@dataclass
class Findings:
    """Text in place of a table says why there is none."""

    problems: list[Diagnostic] | None
    """None if the check itself broke down."""
    fragments: pl.DataFrame | str = "Name a lipid of this class."
    verdict: Explanation | str = "Name a lipid of this class, and paste its spectrum."


def first_example(rules: str) -> Draft:
    """The class file with its first example filled in, if it has one that can be."""
    try:
        example = yaml.load(rules, yaml.BaseLoader)["examples"][0]  # every value stays text
        peaks = "\n".join(f"{mz} {intensity}" for mz, intensity in example["peaks"].items())
        expected = example["expect"]
        lipid = expected if isinstance(expected, str) else expected[0]
        preset = str(example.get("preset", ""))
        return Draft(rules, lipid, example["precursor"], example["polarity"], peaks, preset)
    except (yaml.YAMLError, LookupError, TypeError, AttributeError):
        return Draft(rules)


def _spectrum_file(draft: Draft, folder: Path) -> tuple[Path, int]:
    """The pasted text as a file, and the number of lines that were put before it."""
    if "begin ions" in draft.peaks.lower():
        name, before, text = "spectrum.mgf", 0, draft.peaks
    elif "num peaks" in draft.peaks.lower():
        name, before, text = "spectrum.msp", 0, draft.peaks
    else:
        try:
            precursor = float(draft.precursor)
        except ValueError:
            raise FragrulesError("Give the precursor's m/z, such as 760.5851.") from None
        head = ["BEGIN IONS", "TITLE=pasted", f"PEPMASS={precursor}", f"IONMODE={draft.polarity}"]
        name, before, text = "spectrum.mgf", len(head), "\n".join([*head, draft.peaks, "END IONS"])
    (folder / name).write_text(text + "\n", encoding="utf-8", errors="replace")
    return folder / name, before


def _verdict(draft: Draft, rules: Path) -> Explanation | str:
    before = 0
    try:
        spectrum, before = _spectrum_file(draft, rules.parent)
        return fragrules.explain(
            spectrum,
            draft.lipid,
            rules=["standard", rules] if draft.with_standard else [rules],
            preset=draft.preset or None,
        )
    except FragrulesError as error:
        line, cause = getattr(error, "line", None), getattr(error, "cause", error)
        where = f"Line {line - before} of the spectrum: " if line and line > before else ""
        return f"{where}{cause}".replace(f"{rules.parent}{os.sep}", "")


def examine(draft: Draft) -> Findings:
    with tempfile.TemporaryDirectory() as folder:
        rules = Path(folder) / RULE_FILE
        rules.write_text(draft.rules, encoding="utf-8", errors="replace")
        problems = [replace(p, file=Path(p.file).name) for p in fragrules.validate(rules)]
        found = Findings(problems)
        if any(problem.severity == "error" for problem in problems):
            found.fragments = found.verdict = "Mend the errors first."
        elif draft.lipid.strip():
            try:
                found.fragments = fragrules.fragments(draft.lipid, rules=[rules])
            except FragrulesError as error:
                found.fragments = found.verdict = str(error)
            else:
                if draft.peaks.strip():
                    found.verdict = _verdict(draft, rules)
        return found
