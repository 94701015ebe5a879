"""Drafts a class from any part of its spectra, and tightens it against the other classes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fragrules.authoring.learning.chain_lists import chain_list, range_text, ranges_around
from fragrules.authoring.learning.contest import SPECIES, Calls, Contest, class_from, compiled
from fragrules.authoring.learning.draft import Draft, IonDraft
from fragrules.authoring.learning.neighbours import Neighbours, veto
from fragrules.authoring.learning.roles import draft_ion
from fragrules.authoring.learning.specimens import Outline, Specimen, count_species
from fragrules.authoring.learning.survey import Survey
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.authoring.learning.wording import Wording
from fragrules.chem.tolerance import Tolerance

FOLDS = 5
SPECIES_TO_LIMIT = 6
"""Fewer cannot show what stricter needs or a range of sums would lose."""
_STRICTER = {"either": "class", "class": "both"}


class Tried(NamedTuple):
    draft: Draft
    calls: Calls


class Learner:
    def __init__(
        self,
        outline: Outline,
        members: Sequence[Specimen],
        others: Sequence[Specimen],
        contest: Contest,
        words: Vocabulary,
        tolerance: Tolerance,
        lists: Sequence[str | None] = (),
    ) -> None:
        """`lists` has the chain lists that the user chose, by position."""
        self.outline, self.members, self.others, self.contest = outline, members, others, contest
        self.words, self.tolerance, self._lists = words, tolerance, dict(enumerate(lists))
        self.neighbours = Neighbours(others, tolerance)
        adducts = dict.fromkeys(s.adduct for s in members if s.adduct)
        groups = {adduct: [s for s in members if s.adduct == adduct] for adduct in adducts}
        self.surveys = [
            Survey(spectra, Wording(outline, adduct, words), tolerance)
            for adduct, spectra in sorted(groups.items(), key=lambda item: -len(item[1]))
        ]

    def _tried(self, draft: Draft) -> Tried:
        return Tried(draft, self.contest.alone(compiled(class_from(draft.text))))

    def fit(self, spectra: Sequence[Specimen]) -> Tried | None:
        """None if no adduct has ions that can decide."""
        ions, kinds, chosen = list[IonDraft](), self.outline.kinds, set(spectra)
        for survey in self.surveys:
            used = np.array([spectrum in chosen for spectrum in survey.spectra])
            if count_species(chosen.intersection(survey.spectra)) > 1:
                ions += filter(None, [draft_ion(survey, used, self.neighbours)])
        if not ions:
            return None
        chains = tuple(
            [name] if (name := self._lists.get(p)) else chain_list(p, kinds, spectra, self.words)
            for p in range(len(kinds))
        )
        best = self._tried(Draft(self.outline, chains, tuple(ions)))
        for index in range(len(ions)):
            best = self._tightened(best, index, spectra)
        return best

    def intruders(self, calls: Calls, polarity: int) -> list[Specimen]:
        """Spectra of other classes that it would name."""
        won = self.contest.won(calls)
        taken = [s for s in self.others if s.row in won and s.polarity == polarity]
        outcomes = self.contest.outcomes(calls, taken)
        return [s for s, found in zip(taken, outcomes, strict=True) if found < SPECIES]

    def _remedies(
        self, ion: IonDraft, intruders: Sequence[Specimen], spectra: Sequence[Specimen]
    ) -> Iterator[IonDraft]:
        own = [spectrum for spectrum in spectra if spectrum.adduct == ion.adduct]
        if rule := veto(intruders, own, self.words, self.tolerance):
            yield replace(ion, class_rules=(*ion.class_rules, rule))
        is_broad = count_species(spectra) >= SPECIES_TO_LIMIT
        if is_broad and ion.chain_rules and ion.needs in _STRICTER:
            yield replace(ion, needs=_STRICTER[ion.needs])
        if ion.needs == "either":
            yield replace(ion, needs="chains")
        if is_broad and not ion.totals:
            ranges = ranges_around((spectrum.sum for spectrum in spectra), margin=2)
            yield replace(ion, totals=tuple(map(range_text, ranges)))
        if ion.rarity < 2:
            yield replace(ion, rarity=ion.rarity + 1)

    def _tightened(self, best: Tried, index: int, spectra: Sequence[Specimen]) -> Tried:
        """A remedy must give back at least two spectra, and twice as many as it loses."""

        def faults(tried: Tried) -> int:
            missed = sum(found < SPECIES for found in self.contest.outcomes(tried.calls, spectra))
            return 2 * missed + len(self.intruders(tried.calls, ion.adduct.polarity))

        for _ in range(2):
            ion = best.draft.ions[index]
            if len(intruders := self.intruders(best.calls, ion.adduct.polarity)) < 2:
                break
            drafts = (
                best.draft.with_ion(index, r) for r in self._remedies(ion, intruders, spectra)
            )
            better = min(map(self._tried, drafts), key=faults, default=best)
            if faults(better) > faults(best) - 2:
                break
            best = better
        return best

    def left_out(self) -> Calls:
        """What each spectrum is called by a class that has not seen its sum composition."""
        sums = sorted({spectrum.sum for spectrum in self.members})
        calls: Calls = {}
        for fold in range(min(FOLDS, len(sums))):
            hidden = set(sums[fold::FOLDS])
            tried = self.fit([s for s in self.members if s.sum not in hidden])
            rows = {s.row for s in self.members if s.sum in hidden}
            calls |= {
                row: call for row, call in (tried.calls if tried else {}).items() if row in rows
            }
        return calls
