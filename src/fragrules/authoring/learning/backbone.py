"""Infers a class's formula and adducts from its precursors, and lets the fragments choose."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import log
from typing import NamedTuple

import numpy as np

from fragrules.authoring.learning.atoms import Formulas
from fragrules.authoring.learning.specimens import Outline, Specimen, counted, some_of
from fragrules.authoring.learning.survey import UNIT_RESOLUTION, Survey
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.authoring.learning.wording import Wording
from fragrules.base.arrays import Bools, Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import linkage
from fragrules.chem.formula import Formula
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings

LEAST_AGREEMENT = 0.6
"""The share of the spectra whose precursors must fit one formula."""
TRIED_FORMULAS, TRIED_SPECTRA = 8, 12
FRAGMENT_POINTS = 25.0
"""What a formula loses if it explains none of the signal that the best one does."""
CLOSE_POINTS = 3.0


class Fit(NamedTuple):
    """A formula, with the spectra that fit it. Each has its adduct."""

    cost: float
    formula: Formula
    spectra: list[Specimen]

    def __str__(self) -> str:
        adducts = Counter(str(spectrum.adduct) for spectrum in self.spectra)
        return f"{str(self.formula) or 'no further atoms'} as {' and '.join(adducts)}"


class _Implied:
    """The mass that each spectrum leaves for the formula, under each adduct that it may be."""

    def __init__(
        self,
        members: Sequence[Specimen],
        outline: Outline,
        usual: Sequence[Adduct],
        settings: Settings,
    ) -> None:
        self.members = members
        self.adducts = list(dict.fromkeys([*usual, *(s.adduct for s in members if s.adduct)]))
        self.masses = np.full((len(members), len(self.adducts)), np.inf)
        links = linkage(outline.kinds).mass
        for row, s in enumerate(members):
            chains = s.sum.formula.mass + links
            for adduct in [s.adduct] if s.adduct else usual:
                if adduct.polarity == s.polarity:
                    mass = (s.precursor * abs(adduct.charge) - adduct.shift) / adduct.molecules
                    self.masses[row, self.adducts.index(adduct)] = mass - chains
        widths = settings.precursor_tolerance.at(np.array([s.precursor for s in members]))
        self.widths = widths[:, None] * [abs(a.charge) / a.molecules for a in self.adducts]

    def fits(self, mass: float) -> Bools:
        return np.asarray(np.abs(self.masses - mass) <= self.widths)

    def spectra_at(self, mass: float) -> list[Specimen]:
        """Of several adducts that fit, a spectrum gets the more usual."""
        rows = zip(self.members, self.fits(mass), strict=True)
        return [replace(s, adduct=self.adducts[fits.argmax()]) for s, fits in rows if fits.any()]

    def modes(self) -> list[Floats]:
        """Each set of masses that agree, among those that most spectra share."""
        starts = self.masses[:: len(self.members) // 20 + 1].ravel()
        found: dict[float, tuple[int, Floats]] = {}
        for start in starts[np.isfinite(starts)]:
            centre = float(np.median(self.masses[self.fits(start)]))
            fits = self.fits(centre)
            found[centre] = (int(fits.any(axis=1).sum()), self.masses[fits])
        kept: dict[float, Floats] = {}
        most = max((count for count, _ in found.values()), default=0)
        for centre, (count, masses) in sorted(found.items(), key=lambda item: -item[1][0]):
            if count >= 0.9 * most and all(abs(centre - c) > 2 * self.widths.max() for c in kept):
                kept[centre] = masses
        return list(kept.values())


def _formulas_near(
    masses: Floats, width: float, outline: Outline, words: Vocabulary
) -> Iterator[tuple[float, Formula]]:
    """Formulas of C, H, N, O, P and S, each with a cost for its error and for being unusual."""
    mass = float(np.median(masses))
    if not -width <= mass <= 2500:
        return
    limits = {"C": range(int(mass / 12) + 1), "O": range(int(mass / 22) + 2)}
    limits |= {"N": range(4 + int(mass / 300)), "P": range(4), "S": range(2)}
    found = Formulas.within(limits, range(0, 10 + int(mass / 25), 2))
    found = found.take((np.abs(found.masses() - mass) <= width) & (found["H"] >= 0))
    scatter = 1.48 * float(np.median(np.abs(masses - mass)))
    spread = np.hypot(scatter * (0.4 + 1 / len(masses)) ** 0.5, width / 10)
    acids = found["P"] + found["S"]
    cost = 2.5 * np.log1p(((found.masses() - mass) / spread) ** 2 / 4)
    cost += 0.35 * np.maximum(found.half_bonds - found["C"] / 3, 0)
    cost += 0.6 * found["N"] ** 1.5 + 0.6 * found["P"] ** 2 + 1.5 * found["S"]
    hooks = 0 if "base" in outline.kinds else len(outline.kinds)
    possible = (found["O"] >= 3 * acids - found["S"]) & (found["O"] + found["N"] >= hooks)
    possible &= (found["O"] <= found["C"] + 4 * acids + 1) & (found["N"] <= found["C"] + 1)
    for row in np.flatnonzero(possible).tolist():
        formula = found.formula(row)
        yield float(cost[row]) - 2 * (formula in words.backbones), formula


def _by_fragments(
    fits: list[Fit], outline: Outline, words: Vocabulary, settings: Settings
) -> list[Fit]:
    explained, points = [], []
    for fit in fits:
        adduct = Counter(s.adduct for s in fit.spectra if s.adduct).most_common(1)[0][0]
        spectra = [s for s in fit.spectra if s.adduct == adduct]
        spectra = spectra[:: len(spectra) // TRIED_SPECTRA + 1]
        wording = Wording(outline._replace(formula=fit.formula), adduct, words)
        survey = Survey(spectra, wording, settings.fragment_tolerance)
        ions = survey.recurring(np.ones(len(spectra), bool), most=12)
        explained.append(sum(ion.gain for ion in ions))
        # An adduct shows itself by falling off, and a carboxylate always does.
        bare = wording.usual("whole", None)
        shown = any(
            ion.text.startswith("self") and ion.atoms in bare and bare[ion.atoms].cost < 1
            for ion in ions
        )
        is_loose = adduct.polarity < 0 and adduct.change["C"] > 0
        points.append(CLOSE_POINTS * (shown or -is_loose))
    best = max(*explained, 1e-9)
    rated = (
        fit._replace(cost=fit.cost + FRAGMENT_POINTS * (1 - signal / best) - own)
        for fit, signal, own in zip(fits, explained, points, strict=True)
    )
    return sorted(rated, key=lambda fit: fit.cost)


def _inferred(
    implied: _Implied, outline: Outline, words: Vocabulary, settings: Settings
) -> list[Fit]:
    width, fits = float(np.median(implied.widths)), []
    most = max(words.adduct_uses.values())
    for masses in implied.modes():
        spectra = implied.spectra_at(float(np.median(masses)))
        rarity = [log(most / max(words.adduct_uses[s.adduct], 1)) for s in spectra if s.adduct]
        fits += [
            Fit(cost + float(np.mean(rarity)), formula, spectra)
            for cost, formula in _formulas_near(masses, width, outline, words)
        ]
    fits.sort(key=lambda fit: fit.cost)
    fits = [fit for fit in fits[:TRIED_FORMULAS] if fit.cost < fits[0].cost + 10]
    return _by_fragments(fits, outline, words, settings) if len(fits) > 1 else fits


def _contradiction(cause: str) -> FragrulesError:
    return FragrulesError(cause, "contradictory-spectra")


def settle_backbone(
    members: Sequence[Specimen],
    outline: Outline,
    formula: Formula | None,
    words: Vocabulary,
    settings: Settings,
    notes: Notes,
) -> list[Fit]:
    """The formula that is used, then those that fit nearly as well."""
    usual = [adduct for adduct, uses in words.adduct_uses.most_common() if uses > 2]
    implied = _Implied(members, outline, [*map(parse_adduct, settings.adducts)] or usual, settings)
    needed, within = LEAST_AGREEMENT * len(members), settings.precursor_tolerance
    modes = implied.modes()
    agreeing = implied.spectra_at(float(np.median(modes[0]))) if modes else []
    fits = [] if formula is None else [Fit(0, formula, implied.spectra_at(formula.mass))]
    if len(agreeing) < needed and not (fits and len(fits[0].spectra) >= needed):
        raise _contradiction(
            f"the spectra of {outline.name} contradict each other: with their chains taken away, "
            f"only {len(agreeing)} of {len(members)} precursors leave the same mass within "
            f"{within}. Check the names and adducts of {some_of(_outside(members, agreeing))}, or "
            "give --preset if the instrument is less exact"
        )
    if formula is None and float(np.median(implied.widths)) > UNIT_RESOLUTION:
        raise FragrulesError(f"precursors within {within} fit too many formulas; give --formula")
    if not fits or len(fits[0].spectra) < needed:
        inferred = _inferred(implied, outline, words, settings)
        left = f"the precursors of {outline.name} leave {np.median(modes[0]):.4f} Da"
        if fits:
            instead = f"; {inferred[0]} would fit" if inferred else ""
            raise _contradiction(
                f"{left} beside the chains ({','.join(outline.kinds)}), but {formula} is "
                f"{fits[0].formula.mass:.4f}{instead}. The formula is the molecule with a hydrogen "
                "in place of each chain; a sphingoid base counts as a chain with all its atoms"
            )
        if not inferred:
            raise _contradiction(
                f"{left} beside the chains ({','.join(outline.kinds)}), which no formula of C, H, "
                "N, O, P and S has; check --chains and the adducts, or give --formula"
            )
        fits = [fit for fit in inferred if fit.cost <= inferred[0].cost + CLOSE_POINTS][:4]
        notes.info.append(f"inferred from the spectra: {fits[0]}")
        if fits[1:]:
            notes.warnings.append(
                f"several formulas fit: {fits[0]} is used, but {', or '.join(map(str, fits[1:]))} "
                "fits nearly as well; give --formula to settle it"
            )
    elif any(spectrum.adduct is None for spectrum in members):
        notes.info.append(f"adducts inferred from the precursors: {fits[0]}")
    if misfits := _outside(members, fits[0].spectra):
        notes.warnings.append(
            f"left out, as precursor and label differ by over {within}: {counted(misfits)}, "
            f"{some_of(misfits)}"
        )
    return fits


def _outside(members: Sequence[Specimen], chosen: Sequence[Specimen]) -> list[Specimen]:
    rows = {spectrum.row for spectrum in chosen}
    return [spectrum for spectrum in members if spectrum.row not in rows]
