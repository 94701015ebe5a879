"""What the user should know before trusting a learned class."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, compress

import numpy as np

from fragrules.authoring.learning.contest import SPECIES, Calls, outcome
from fragrules.authoring.learning.draft import Draft
from fragrules.authoring.learning.learner import Learner, Tried
from fragrules.authoring.learning.lesson import Lesson
from fragrules.authoring.learning.specimens import (
    FEWEST_SPECIES,
    count_species,
    counted,
    some_of,
)
from fragrules.authoring.learning.survey import UNIT_RESOLUTION, Survey

POOR = 0.7
"""A smaller share of left-out spectra with the right name draws a warning."""


def _thin_adducts(learner: Learner, draft: Draft) -> Iterator[str]:
    written = {ion.adduct for ion in draft.ions}
    for survey in learner.surveys:
        adduct, count = survey.wording.adduct, count_species(survey.spectra)
        if adduct not in written:
            cause = "it has one sum composition" if count == 1 else "no ion recurs in its spectra"
            yield f"{adduct} gets no rules, as {cause}: {some_of(survey.spectra)}"
        elif count < FEWEST_SPECIES:
            yield f"the rules of {adduct} rest on only {count} sum compositions"


def _two_classes(survey: Survey) -> Iterator[str]:
    """Energies part the spectra of one lipid; isomeric classes part the lipids."""
    ions = survey.recurring(np.ones(len(survey.spectra), bool))
    tall = [i for i in ions if i.kind is None and not i.is_commonplace and i.height >= 0.2]
    for pair in combinations(tall, 2):
        groups = [list(compress(survey.spectra, ion.seen)) for ion in pair]
        first, second = ({spectrum.label for spectrum in group} for group in groups)
        if not first & second and sum(ion.share for ion in pair) >= 0.9:
            parts = (f"{i.text} in {some_of(own)}" for i, own in zip(pair, groups, strict=True))
            yield (
                f"the spectra of {survey.wording.adduct} fall into two groups, as isomeric classes "
                f"would: {'; '.join(parts)}. Both ions now name the class; check the labels"
            )
            return


def _twins(lesson: Lesson) -> Iterator[str]:
    """Classes of the same formula, the one that names most of these spectra first."""
    learner = lesson.learner
    calls = filter(None, (learner.contest.rivals.get(s.row) for s in learner.members))
    heads = Counter(call.name.split()[0] for call in calls)
    twins = [
        other
        for other in lesson.rivals.classes
        if (other.kinds, other.backbone) == (learner.outline.kinds, learner.outline.backbone)
        and heads[other.head]
        and any(spectrum.sum.code in other.species.codes for spectrum in learner.members)
    ]
    if twins:
        twin = max(twins, key=lambda other: heads[other.head])
        yield (
            f"{twin.name} has the same formula and chains, and names {heads[twin.head]} of these "
            f"spectra; label some of its own to learn what tells the two apart, or give --without "
            f"{twin.name} if they are one class"
        )


def doubts(lesson: Lesson, tried: Tried, unseen: Calls) -> Iterator[str]:
    """`unseen` are the calls with species left out."""
    learner, members = lesson.learner, lesson.learner.members
    yield from _thin_adducts(learner, tried.draft)
    if len(learner.outline.kinds) > 1 and not any(spectrum.chains for spectrum in members):
        yield "no ion of a chain was learned, as the labels are sums; list the chains in them"
    if lesson.settings.fragment_tolerance.daltons > UNIT_RESOLUTION:
        yield "at unit resolution several formulas fit each ion; check those written"
    for survey in learner.surveys:
        yield from _two_classes(survey)
    yield from _twins(lesson)
    if unlike := [s for s in members if outcome(s.label, tried.calls.get(s.row)) < SPECIES]:
        yield (
            f"the class does not name {counted(unlike)} that it was learned from, which may be "
            f"weak or mislabelled: {some_of(unlike)}"
        )
    right = sum(outcome(s.label, unseen.get(s.row)) >= SPECIES for s in members)
    if right < POOR * len(members):
        yield (
            f"only {right} of {len(members)} spectra are named when their species is left out; "
            "give more species, and check that the labels are of one class"
        )
