"""From labelled spectra to a class file."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from fragrules.authoring.learning.contest import Contest, class_from, compiled
from fragrules.authoring.learning.doubts import doubts
from fragrules.authoring.learning.draft import Draft
from fragrules.authoring.learning.examples import evidence_of, own_examples
from fragrules.authoring.learning.improvement import improved
from fragrules.authoring.learning.learner import Tried
from fragrules.authoring.learning.lesson import Lesson, Request, prepare
from fragrules.authoring.learning.result import (
    TAKEN,
    Learned,
    accuracy_table,
    changes,
    spectra_table,
)
from fragrules.authoring.learning.specimens import FEWEST_SPECIES, count_species
from fragrules.base.arguments import public
from fragrules.base.diagnostics import RuleError
from fragrules.base.errors import FragrulesError
from fragrules.base.progress import Progress, silent
from fragrules.chem.formula import parse_formula
from fragrules.engine.compile import Program
from fragrules.engine.examples import check_examples
from fragrules.language.lint import lint
from fragrules.model.settings import make_settings

_WORD = re.compile(r"[A-Za-z][A-Za-z0-9().+-]{0,59}")


def _fitted(lesson: Lesson) -> Tried:
    learner = lesson.learner
    if all(count_species(survey.spectra) < FEWEST_SPECIES for survey in learner.surveys):
        counts = (f"{count_species(s.spectra)} as {s.wording.adduct}" for s in learner.surveys)
        raise FragrulesError(
            f"no adduct of {learner.outline.name} has {FEWEST_SPECIES} sum compositions "
            f"({', '.join(counts)}); each adduct breaks in its own way, so give more of one",
            "too-few-spectra",
        )
    lacks_chains = len(learner.outline.kinds) > 1 and not any(s.chains for s in learner.members)
    if (tried := learner.fit(learner.members)) is None:
        remedy = "name the chains in the labels" if lacks_chains else "check the labels' chains"
        raise FragrulesError(
            f"no ion or loss recurs in half of the spectra of {learner.outline.name} within "
            f"{lesson.settings.fragment_tolerance}; {remedy}, leave out spectra of other classes, "
            "or give --preset if the instrument is less exact",
            "contradictory-spectra",
        )
    return tried


def _finished(lesson: Lesson, tried: Tried, program: Program, source: str) -> Draft:
    """With its comments and examples."""
    examples = [
        example
        for survey in lesson.learner.surveys
        for example in own_examples(program, survey.spectra, tried.calls, lesson.evidence)
    ]
    if not examples:
        lesson.notes.warnings.append("no spectrum passes as an example under any preset")
    heading = (
        f"Learned from {source}. Comments say in how many spectra, or for how many chains, an ion "
        "was seen, and its median height against the tallest fragment."
    )
    return replace(tried.draft, heading=heading, examples=tuple(examples))


def _taken_examples(lesson: Lesson, program: Program) -> list[tuple[str | None, ...]]:
    """The other classes' own examples stand in for spectra that the user does not have."""
    listed = [(c.name, e) for c in lesson.rivals.classes for e in c.spec.examples]
    if not listed:
        return []
    evidence = evidence_of([(e.precursor, e.polarity, e.peaks) for _, e in listed])
    contest = Contest(evidence, lesson.rival_program, lesson.settings)
    return [
        (f"example of {listed[row][0]}", listed[row][1].expect, rival.name, call.name, "lost")
        for row, call in contest.won(contest.alone(program)).items()
        if (rival := contest.rivals.get(row)) and rival.name == listed[row][1].expect != call.name
    ]


def _new_class(lesson: Lesson, request: Request, source: str, progress: Progress) -> Learned:
    learner, notes = lesson.learner, lesson.notes
    members, contest = learner.members, learner.contest
    tried = _fitted(lesson)
    program = compiled(class_from(tried.draft.text))
    draft = _finished(lesson, tried, program, source)
    if request.formula is None and lesson.existing is None:
        also = "".join(f"; or {fit}" for fit in lesson.fits[1:2])
        draft = replace(draft, formula_comment=f"inferred{also}")
    if lesson.existing:
        notes.info.append(
            f"this replaces {request.name} with all its adducts; --improve keeps them"
        )
    lipid = class_from(draft.text)
    if errors := [p for p in lint(lipid) + check_examples([lipid]) if p.severity == "error"]:
        raise RuleError(errors)

    progress("Leaving species out", None)
    unseen = learner.left_out()
    accuracy = accuracy_table(members, unseen, contest)
    notes.warnings += doubts(lesson, tried, unseen)
    after = contest.rivals | contest.won(tried.calls)
    had_names = [spectrum for spectrum in members if spectrum.row in contest.rivals]
    taken = changes([*learner.others, *had_names], contest.rivals, after)
    taken += _taken_examples(lesson, program)
    return Learned(
        request.name, draft.text, accuracy, spectra_table(members, unseen, contest),
        pl.DataFrame(taken, TAKEN, orient="row"), notes.info, notes.warnings,
    )  # fmt: skip


def _words(given: str | Sequence[str]) -> list[str]:
    listed = given.split(",") if isinstance(given, str) else given
    return [text.strip() for text in listed if text.strip()]


@public
def learn(
    spectra: str | Path,
    labels: str | Path,
    name: str,
    *,
    formula: str | None = None,
    chains: str | Sequence[str] = (),
    shorthand: str | None = None,
    without: str | Sequence[str] = (),
    improve: bool = False,
    progress: Progress | None = None,
    **settings: Any,
) -> Learned:
    """Write the rules of the class `name` from labelled spectra of at least three of its species.

    `formula` is the molecule without its chains, and `chains` their kinds or lists, such as
    `"acyl,acyl"`. What is not given is inferred. `shorthand` is what the class's labels start with,
    if that is not its name. Any setting of docs/settings.md may be a keyword; `rules` are the
    classes that it must be told from, less those of `without`. With `improve`, changes are proposed
    to the class of that name among them.
    """
    progress = progress or silent
    for word in filter(lambda word: word is not None, (name, shorthand)):
        if not _WORD.fullmatch(str(word)):
            raise FragrulesError(f'"{word}" cannot name a class; use letters, digits and hyphens')
    atoms = None if formula is None else parse_formula(formula)
    request = Request(name, shorthand, atoms, _words(chains), _words(without), improve)
    if improve and (formula or chains or shorthand or name in request.without):
        raise FragrulesError("--improve takes formula, chains and shorthand from the class's file")
    progress("Finding the ions that recur", None)
    lesson = prepare(Path(spectra), Path(labels), request, make_settings(**settings))
    if improve and lesson.existing:
        progress("Trying changes", None)
        learned = improved(lesson, lesson.existing)
    else:
        learned = _new_class(lesson, request, " ".join(Path(spectra).name.split()), progress)
    return replace(learned, inputs=(Path(spectra), Path(labels), *learned.inputs))
