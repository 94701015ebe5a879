"""Finds the ions that recur in the spectra of one adduct.

Every formula that the precursor can give is tried as a constant ion, as a loss, and as an ion that
follows a chain. The one that explains most signal takes its peaks, and so on.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fragrules.authoring.learning.atoms import Formulas, half_bonds
from fragrules.authoring.learning.specimens import Specimen
from fragrules.authoring.learning.wording import Family, Wording
from fragrules.base.arrays import Bools, Floats, Ints, expand_ranges, offsets_of, pairs_within
from fragrules.chem.chain import NO_LABEL, Composition, Kind
from fragrules.chem.formula import ELECTRON, Formula
from fragrules.chem.tolerance import Tolerance

MOST_IONS = 24
LEAST_SHARE = 0.12
PLAIN = 1.8
BORROWED_CARBONS = 3
"""How many carbons a cleavage may move between a chain and the rest."""
LARGEST_DEBRIS = 13
"""The carbons of a hydrocarbon ion that any chain can leave."""
COST_OF_ODDNESS = 0.1
UNIT_RESOLUTION = 0.05
"""A wider tolerance, in daltons, does not settle formulas."""


class Site(NamedTuple):
    """Where an ion is looked for: in a spectrum, and for one of its chains."""

    spectrum: int
    chain: Composition = NO_LABEL


@dataclass(frozen=True, eq=False)
class Recurring:
    family: Family
    kind: Kind | None
    atoms: Formula
    text: str
    sites: Sequence[Site]
    heights: Floats
    """At each site; 0 where it is absent."""
    weights: Floats
    """Of the sites, such that each lipid counts alike. They sum to 1."""
    gain: float
    is_commonplace: bool
    is_plain: bool
    """Whether the standard set knows it, or a block gives it by one small loss."""
    species: int

    @property
    def seen(self) -> Bools:
        return self.heights > 0

    @property
    def share(self) -> float:
        return float(self.weights[self.seen].sum())

    @property
    def height(self) -> float:
        return float(np.median(self.heights[self.seen]))

    @property
    def is_debris(self) -> bool:
        return self.family == "constant" and self.is_commonplace


class _View(NamedTuple):
    """The candidates of one family. The matrices are by candidate and site."""

    family: Family
    kind: Kind | None
    sites: list[Site]
    owners: Ints
    formulas: Formulas
    oddness: Floats
    peaks: Ints
    """The matched peak, or -1."""
    errors: Floats
    """As shares of the tolerance."""


def _candidates(wording: Wording, family: Family, own: int, spare: int) -> tuple[Formulas, Floats]:
    """The formulas with their oddness. The ion's chains have `own` oxygens, the others `spare`."""
    parent, is_constant = wording.parent, family == "constant"
    limits = {e: range(n + 1) for e, n in parent.atoms if e != "H" and n > 0}
    most = parent["C"] + BORROWED_CARBONS * (family != "whole")
    limits["C"] = range(max(most, LARGEST_DEBRIS) + 1) if is_constant else range(-3, most + 1)
    limits["O"] = range(-own, max(parent["O"], 0) + spare + 1)
    found = Formulas.within(limits, range(-1, max(half_bonds(parent) + 8, 12), 2))
    carbons, oxygens, acids = found["C"], found["O"] + own, found["P"] + found["S"]
    lost_oxygens = parent["O"] + spare - found["O"]
    lost_acids = parent["P"] + parent["S"] - acids
    # Phosphorus and sulfur keep their oxygens, whichever side they go to.
    oddness = 3.0 * ((oxygens < 3 * acids) | (lost_oxygens < 3 * lost_acids))
    oddness += 0.3 * np.maximum(found.half_bonds - half_bonds(parent) - 2, 0)
    if is_constant:
        is_hydrocarbon = sum(n for e, n in found.counts.items() if e not in ("C", "H")) == 0
        oddness += 2.0 * (oxygens > carbons + 4 * acids + 1)
        oddness += np.where(is_hydrocarbon, 0, np.maximum(carbons - parent["C"], 0))
        possible = (found["H"] >= 0) & (carbons + acids > 0)
        possible &= np.where(is_hydrocarbon, wording.adduct.polarity > 0, carbons <= most)
        possible &= found.half_bonds <= 2 * carbons + 3
    elif family == "whole":
        lost_hydrogens, lost_carbons = parent["H"] - found["H"], parent["C"] - carbons
        room = 2 * (lost_carbons + lost_oxygens + 1) + 3 * (parent["N"] - found["N"] + lost_acids)
        possible = (lost_hydrogens >= 1 - abs(wording.adduct.charge)) & (lost_hydrogens <= room)
        # No peroxide leaves: each oxygen needs an atom to sit on.
        holders = 2 * lost_carbons + (lost_hydrogens + 1) // 2 + 4 * lost_acids
        possible &= parent["O"] - found["O"] <= holders
        oddness += np.maximum(-carbons, 0)
    else:
        possible = np.ones(len(carbons), bool)
    possible &= (oxygens >= 2 * found["P"]) & (lost_oxygens >= 2 * (parent["P"] - found["P"]))
    return found.take(possible), oddness[possible]


def _is_homologue(ion: Recurring, taller: Recurring) -> bool:
    """Whether it is the taller ion of an isomer's chain, and no ion of its own."""
    if ion.kind is None or (ion.family, ion.kind) != (taller.family, taller.kind):
        return False
    step = dict((ion.atoms - taller.atoms).atoms)
    return ion.share < (0.5 if ion.is_plain else 0.8) and set(step) <= {"C", "H"}


class Survey:
    """Matches once, so that ions can be chosen from any part of the spectra."""

    def __init__(self, spectra: Sequence[Specimen], wording: Wording, tolerance: Tolerance) -> None:
        self.spectra, self.wording, self._tolerance = spectra, wording, tolerance
        self._offsets = offsets_of([len(s.mz) for s in spectra])
        self._mz = np.concatenate([s.mz for s in spectra])
        self._height = np.concatenate([*(s.height for s in spectra), [0.0]])
        self._sums = np.unique([s.sum.code for s in spectra], return_inverse=True)[1]
        self._views = [self._view(*what) for what in self._families() if what[2]]

    def _families(self) -> Iterator[tuple[Family, Kind | None, list[Site]]]:
        whole = [Site(index) for index in range(len(self.spectra))]
        yield "constant", None, whole
        yield "whole", None, whole
        kinds = self.wording.outline.kinds
        for kind in dict.fromkeys(kinds if len(kinds) > 1 else ()):
            sites = {
                Site(index, chain): None
                for index, spectrum in enumerate(self.spectra)
                for own, chain in zip(kinds, spectrum.chains, strict=False)
                if own == kind
            }
            yield "chain", kind, list(sites)
            # Of two chains, the ion that lacks one is the ion that holds the other.
            if len(kinds) > 2 and self.wording.can_write("other chains", kind):
                yield "other chains", kind, list(sites)

    def _view(self, family: Family, kind: Kind | None, sites: list[Site]) -> _View:
        owners = np.array([site.spectrum for site in sites])
        per_sum = family in ("whole", "other chains")
        per_chain = {"chain": 1, "other chains": -1}.get(family, 0)
        pairs = [(self.spectra[site.spectrum].sum, site.chain) for site in sites]
        mass = {chain: chain.formula.mass for chain in {chain for pair in pairs for chain in pair}}
        held = np.array([per_sum * mass[whole] + per_chain * mass[one] for whole, one in pairs])
        own = [per_sum * whole.oxygens + per_chain * one.oxygens for whole, one in pairs]
        spare = min(whole.oxygens - count for (whole, _), count in zip(pairs, own, strict=True))
        formulas, oddness = _candidates(self.wording, family, max(own), spare)
        masses = formulas.masses() - self.wording.adduct.polarity * ELECTRON
        order = np.argsort(masses)

        at, peak = expand_ranges(self._offsets[owners], self._offsets[owners + 1])
        rest, width = self._mz[peak] - held[at], self._tolerance.at(self._mz[peak])
        hit, rank = pairs_within(masses[order], rest, width)
        is_frequent = np.bincount(rank, minlength=len(order)) >= max(
            2, LEAST_SHARE * len(sites) / 2
        )
        hit, rank = hit[is_frequent[rank]], rank[is_frequent[rank]]
        by_height = np.argsort(self._height[peak[hit]], kind="stable")  # the tallest is set last
        hit, rank = hit[by_height], rank[by_height]
        rows, kept = (np.cumsum(is_frequent) - 1)[rank], order[is_frequent]
        peaks = np.full((len(kept), len(sites)), -1)
        errors = np.zeros(peaks.shape)
        peaks[rows, at[hit]] = peak[hit]
        errors[rows, at[hit]] = (rest[hit] - masses[order][rank]) / width[hit]

        formulas, oddness = formulas.take(kept), oddness[kept]
        oddness = oddness + [
            self.wording.oddness(family, kind, formulas.formula(row)) for row in range(len(kept))
        ]
        return _View(family, kind, sites, owners, formulas, oddness, peaks, errors)

    def _worth(self, view: _View, weights: Floats) -> Floats:
        """What a candidate's signal counts for: less if it is odd, or off in mass."""
        found = (view.peaks >= 0) * weights[view.owners]
        share = np.maximum(found.sum(axis=1), 1e-12)
        mean = (found * view.errors).sum(axis=1) / share
        variance = (found * (view.errors - mean[:, None]) ** 2).sum(axis=1) / share
        # At unit resolution a peak's m/z says next to nothing of its formula.
        least = 0.5 if self._tolerance.daltons > UNIT_RESOLUTION else 0.1
        misfit = np.minimum(0.05 * mean**2 / (variance + least**2), 1)
        return np.asarray(1 / (1 + COST_OF_ODDNESS * view.oddness) / (1 + misfit))

    def recurring(self, used: Bools, most: int = MOST_IONS) -> list[Recurring]:
        """From the spectra that are `used`, in the order of the signal that they explain."""
        lipids = [(s.sum, tuple(sorted(s.chains))) for s in self.spectra]
        copies = Counter(lipid for lipid, is_used in zip(lipids, used, strict=True) if is_used)
        weights = used / np.array([max(copies[lipid], 1) for lipid in lipids]) / len(copies)
        views = [view for view in self._views if len(view.peaks) and used[view.owners].any()]
        worth = [self._worth(view, weights) for view in views]
        signal = np.sqrt(self._height)
        found: list[Recurring] = []
        for _ in range(2 * most if views else 0):
            gains = [
                own * (signal[view.peaks] @ weights[view.owners])
                for view, own in zip(views, worth, strict=True)
            ]
            best = int(np.argmax([gain.max() for gain in gains]))
            view, row = views[best], int(gains[best].argmax())
            if gains[best][row] < 0.01 or len(found) == most:
                break
            worth[best][row] = 0
            peaks, kept = view.peaks[row], used[view.owners]
            is_new = kept & (signal[peaks] > 0)
            # An ion must mostly have peaks of its own, and in more than one sum composition.
            if len(set(self._sums[view.owners[is_new]])) < 2 or is_new.sum() < 0.6 * np.sum(
                kept & (peaks >= 0)
            ):
                continue
            signal[peaks] = 0
            ion = self._described(view, row, weights, float(gains[best][row]))
            if not any(_is_homologue(ion, taller) for taller in found):
                found.append(ion)
        return found

    def _described(self, view: _View, row: int, weights: Floats, gain: float) -> Recurring:
        atoms, own = view.formulas.formula(row), weights[view.owners]
        kept = np.flatnonzero(own)
        is_commonplace = view.family == "whole" and atoms in self.wording.commonplace
        if view.family == "constant":
            is_commonplace = set(dict(atoms.atoms)) == {"C", "H"} and atoms["C"] <= LARGEST_DEBRIS
        return Recurring(
            view.family, view.kind, atoms, self.wording.text(view.family, view.kind, atoms),
            [view.sites[index] for index in kept], self._height[view.peaks[row, kept]],
            own[kept] / own.sum(), gain, is_commonplace, bool(view.oddness[row] < PLAIN),
            len(set(self._sums[view.owners[kept[view.peaks[row, kept] >= 0]]])),
        )  # fmt: skip
