"""What learning returns, and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from fragrules.authoring.learning.contest import (
    CHAINS,
    OUTCOMES,
    SPECIES,
    WRONG,
    Calls,
    Contest,
    outcome,
)
from fragrules.authoring.learning.specimens import Specimen, count_species
from fragrules.io.output import result_file

TAKEN = dict.fromkeys(("feature_id", "label", "before", "after", "change"), pl.String)
PROPOSALS = {"change": pl.String, "gained": pl.Int64, "lost": pl.Int64}


@dataclass
class Learned:
    """A class file as `text`, with how well it does. docs/learn.md describes the tables."""

    name: str
    text: str
    accuracy: pl.DataFrame
    spectra: pl.DataFrame
    taken: pl.DataFrame
    notes: list[str]
    warnings: list[str]
    diff: str | None = None
    """With `improve`: against the class's present file; empty if nothing is proposed."""
    proposals: pl.DataFrame = field(default_factory=lambda: pl.DataFrame(schema=PROPOSALS))
    inputs: tuple[Path, ...] = ()

    def write(self, path: str | Path) -> None:
        """Replaces neither an input nor a file that was written or changed by hand."""
        with result_file(Path(path), "learn", self.inputs) as draft:
            draft.write_text(self.text, encoding="utf-8")


def spectra_table(members: Sequence[Specimen], calls: Calls, contest: Contest) -> pl.DataFrame:
    first = contest.rivals | contest.won(calls)
    rows = [
        (
            s.feature_id,
            str(s.label),
            str(s.adduct),
            call and call.name,
            OUTCOMES[outcome(s.label, call)],
        )
        for s in members
        for call in [first.get(s.row)]
    ]
    columns = dict.fromkeys(("feature_id", "label", "adduct", "call", "outcome"), pl.String)
    return pl.DataFrame(rows, columns, orient="row")


def accuracy_table(members: Sequence[Specimen], calls: Calls, contest: Contest) -> pl.DataFrame:
    """Counts of spectra, by adduct."""
    rows = []
    for adduct in dict.fromkeys(spectrum.adduct for spectrum in members):
        own = [spectrum for spectrum in members if spectrum.adduct == adduct]
        outcomes = contest.outcomes(calls, own)
        rows.append(
            {
                "adduct": str(adduct),
                "species": count_species(own),
                "spectra": len(own),
                "right_alone": sum(outcome(s.label, calls.get(s.row)) >= SPECIES for s in own),
                "right": sum(found >= SPECIES for found in outcomes),
                "with_chains": outcomes.count(CHAINS),
                "wrong": outcomes.count(WRONG),
            }
        )
    return pl.DataFrame(rows).sort("spectra", descending=True, maintain_order=True)


def changes(
    spectra: Sequence[Specimen], before: Calls, after: Calls
) -> list[tuple[str | None, ...]]:
    """Rows of `taken`, for the spectra whose first name differs."""
    rows: list[tuple[str | None, ...]] = []
    for s in spectra:
        old, new = before.get(s.row), after.get(s.row)
        names = [call.name if call else None for call in (old, new)]
        if names[0] != names[1]:
            step = outcome(s.label, new) - outcome(s.label, old)
            change = "gained" if step > 0 else "lost" if step < 0 else "neither"
            rows.append((s.feature_id, str(s.label), *names, change))
    return rows
