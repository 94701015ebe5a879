"""Tries changes on an existing class, one after another, and keeps those that pay."""

import difflib
from pathlib import Path

import polars as pl

from fragrules.authoring.learning.contest import SPECIES, class_from, compiled
from fragrules.authoring.learning.editing import Source
from fragrules.authoring.learning.lesson import Lesson
from fragrules.authoring.learning.proposals import Proposal, for_adduct, more_chains
from fragrules.authoring.learning.result import (
    PROPOSALS,
    TAKEN,
    Learned,
    accuracy_table,
    changes,
    spectra_table,
)
from fragrules.authoring.learning.specimens import counted, some_of
from fragrules.base.binding import load_model
from fragrules.base.diagnostics import RuleError
from fragrules.base.errors import InputError
from fragrules.base.located import MAX_BYTES
from fragrules.base.textfile import read_text
from fragrules.engine.examples import check_examples
from fragrules.language.lint import lint
from fragrules.language.lipid_class import LipidClass
from fragrules.language.loader import SET_FILE, SHIPPED, Folder, locate, shipped_folder, yaml_files
from fragrules.language.model import SetFile


def _folder_of(path: Path) -> Folder:
    for name in SHIPPED:
        if path.parent.resolve() == locate(name).resolve():
            return shipped_folder(name)
    if not (shared := path.with_name(SET_FILE)).is_file():
        return Folder(shipped_folder("standard"))
    classes = [file for file in yaml_files(path.parent) if file != shared]
    return Folder(shipped_folder("standard"), load_model(SetFile, shared), classes)


class _Improver:
    def __init__(self, lesson: Lesson, path: Path) -> None:
        self._learner, self.folder = lesson.learner, _folder_of(path)
        self.spectra = [*lesson.learner.members, *lesson.learner.others]
        self.source = Source(read_text(path, MAX_BYTES), self.folder.inherited("parts"))
        self.lipid = class_from(self.source.text, self.folder)
        self.calls = lesson.learner.contest.alone(compiled(self.lipid))
        self.kept: list[tuple[str, int, int]] = []

    def consider(self, proposal: Proposal) -> bool:
        """A change must gain over twice what it loses, and keep the file's examples."""
        source, contest = proposal.edit(self.source), self._learner.contest
        try:
            lipid = class_from(source.text, self.folder)
        except RuleError:
            return False
        if len(lint(lipid)) > len(lint(self.lipid)):
            return False
        calls = contest.alone(compiled(lipid))
        before, after = (contest.outcomes(own, self.spectra) for own in (self.calls, calls))
        steps = list(zip(self.spectra, before, after, strict=True))
        gained = [spectrum for spectrum, old, new in steps if new > old]
        lost = sum(new < old for _, old, new in steps)
        species = len({spectrum.label.species_key for spectrum in gained})
        if species < proposal.least_gain or (lost and len(gained) <= 2 * lost):
            return False
        if check_examples([lipid]):
            return False
        self.source, self.lipid, self.calls = source, lipid, calls
        self.kept.append((proposal.text, len(gained), lost))
        return True


def improved(lesson: Lesson, lipid: LipidClass) -> Learned:
    path, learner, notes = Path(lipid.source.place.file), lesson.learner, lesson.notes
    improver, contest, members = _Improver(lesson, path), learner.contest, learner.members
    if not improver.source.is_editable:
        cause = "changes can only be proposed where each entry of ions has its own lines"
        raise InputError(path, f"{cause}, without YAML aliases")
    text, before = improver.source.text, contest.rivals | contest.won(improver.calls)
    for proposal in more_chains(lipid, learner, improver.folder.inherited("chains")):
        improver.consider(proposal)
    for survey in learner.surveys:
        tried: set[str] = set()
        is_changed = True
        while is_changed:  # each proposal is made from the rules as they then are
            is_changed = False
            for proposal in for_adduct(survey, improver.lipid, learner, improver.calls):
                is_changed = proposal.text not in tried and improver.consider(proposal)
                tried.add(proposal.text)
                if is_changed:
                    break

    outcomes = zip(members, contest.outcomes(improver.calls, members), strict=True)
    if missed := [spectrum for spectrum, found in outcomes if found < SPECIES]:
        notes.info.append(f"no change that pays would name {counted(missed)}: {some_of(missed)}")
    if improver.folder.shared and improver.folder is not shipped_folder("standard"):
        notes.info.append(f"the class relies on its set, so keep it in a copy of {path.parent}")
    lines = (own.splitlines(keepends=True) for own in (text, improver.source.text))
    after = contest.rivals | contest.won(improver.calls)
    return Learned(
        lipid.name,
        improver.source.text,
        accuracy_table(members, improver.calls, contest),
        spectra_table(members, improver.calls, contest),
        pl.DataFrame(changes(improver.spectra, before, after), TAKEN, orient="row"),
        notes.info,
        notes.warnings,
        "".join(difflib.unified_diff(next(lines), next(lines), f"a/{path.name}", f"b/{path.name}")),
        pl.DataFrame(improver.kept, PROPOSALS, orient="row"),
        (path,),
    )
