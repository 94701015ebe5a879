"""Runs a class that exists only as text, alone and against the classes of a rule set."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from fragrules.authoring.learning.specimens import Specimen
from fragrules.base.diagnostics import RuleError
from fragrules.base.located import parse_yaml
from fragrules.chem.names import ParsedName, parse_name
from fragrules.engine.compile import Program, compile_rules
from fragrules.engine.match import Spectra
from fragrules.engine.rank import with_ranks
from fragrules.engine.search import search
from fragrules.engine.tables import with_names
from fragrules.language.lipid_class import LipidClass
from fragrules.language.loader import Folder, resolve_class, shipped_folder
from fragrules.language.ruleset import RuleSet
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings

WRONG, NO_CALL, SPECIES, CHAINS = range(4)
OUTCOMES = ("wrong", "no call", "species", "chains")


class Call(NamedTuple):
    name: str
    score: float


Calls = dict[int, Call]
"""The best reading of each spectrum that has one, by its row."""


def class_from(text: str, folder: Folder | None = None) -> LipidClass:
    """`folder` lends its chains, blocks and parts. Default: the standard set's."""
    own = Folder(folder or shipped_folder("standard"))
    bound = own.bind_class(parse_yaml(text, "the learned class", own.problems))
    lipid = bound and resolve_class(*bound, own, (), own.problems)
    if lipid is None or own.problems:
        raise RuleError(own.problems)
    return replace(
        lipid, all_isomers=bool(folder and folder.shared and folder.shared.isomers == "all")
    )


def compiled(lipid: LipidClass) -> Program:
    return compile_rules(RuleSet.of([lipid]).entries)


def best_calls(
    program: Program, evidence: Evidence, settings: Settings, spectra: Spectra | None = None
) -> Calls:
    """Names that rest on fragments. A tie is written as all its names."""
    found = search(program, evidence, settings, spectra=spectra)
    table = found.table.filter(pl.col("peaks") > 0)
    table = table.filter(pl.col("score") > pl.col("score").max().over("feature") - 0.01)
    best = with_ranks(with_names(table, program, found.matches)).filter(rank=1)
    calls: Calls = {}
    for row, name, score in best.select("feature", "name", "score").rows():
        calls[row] = Call(f"{calls[row].name} | {name}" if row in calls else name, score)
    return calls


def outcome(label: ParsedName, call: Call | None) -> int:
    if call is None:
        return NO_CALL
    names = [parse_name(name) for name in call.name.split(" | ")]
    if any(name.species_key != label.species_key for name in names):
        return WRONG
    has_chains = len(label.chains) > 1 and all(n.isomer_key == label.isomer_key for n in names)
    return CHAINS if has_chains else SPECIES


class Contest:
    """Some spectra, with what the other classes make of them."""

    def __init__(self, evidence: Evidence, rivals: Program | None, settings: Settings) -> None:
        self._evidence, self._settings = evidence, settings
        self._spectra = Spectra.of(evidence, settings.fragment_tolerance)
        self.rivals = self.alone(rivals) if rivals else {}

    def alone(self, program: Program) -> Calls:
        return best_calls(program, self._evidence, self._settings, self._spectra)

    def won(self, calls: Calls) -> Calls:
        rivals = self.rivals
        return {r: c for r, c in calls.items() if r not in rivals or c.score > rivals[r].score}

    def outcomes(self, calls: Calls, spectra: Sequence[Specimen]) -> list[int]:
        """With the class that made the `calls` among the others."""
        first = self.rivals | self.won(calls)
        return [outcome(spectrum.label, first.get(spectrum.row)) for spectrum in spectra]
