"""MetFrag's fragmenter score: the sum over explained peaks of mass^a x intensity^b / energy^c."""

from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats, Ints
from fragrules.chem.adduct import Adduct
from fragrules.chem.formula import ELECTRON, Formula
from fragrules.insilico.candidates import Drawn, Family
from fragrules.insilico.kernels import match_isomers
from fragrules.insilico.peaks import Peaks
from fragrules.language.fragmentation import Parameters

_HYDROGEN = Formula.of({"H": 1})


class Explanation(NamedTuple):
    """The peaks that one isomer explains, and by what."""

    drawn: Drawn
    peak: Ints
    fragment: Ints
    carrier: Ints
    held: Ints
    """The set of chains that each fragment holds."""
    mz: Floats


class Scorer:
    def __init__(self, peaks: Peaks, parameters: Parameters) -> None:
        self.peaks, self.parameters = peaks, parameters
        self._chosen = np.zeros(len(peaks.mz), np.int64)
        self._carriers: dict[Adduct, tuple[list[Formula], Floats]] = {}

    def carriers(self, adduct: Adduct) -> tuple[list[Formula], Floats]:
        """What turns a neutral fragment into an ion, as atoms and as masses."""
        if adduct not in self._carriers:
            proton = _HYDROGEN * adduct.polarity
            metals = [metal for metal in self.parameters.metals if adduct.change[metal] > 0]
            atoms = [proton, *(proton + Formula.of({metal: 1, "H": -1}) for metal in metals)]
            masses = np.array([formula.mass for formula in atoms]) - adduct.polarity * ELECTRON
            self._carriers[adduct] = atoms, masses
        return self._carriers[adduct]

    def _match(self, features: Ints, drawn: Drawn, chain_masses: Floats, adduct: Adduct) -> Floats:
        peaks, fragments = self.peaks, drawn.fragments
        sums = np.zeros((len(features), len(chain_masses)))
        match_isomers(
            peaks.starts, peaks.mz, peaks.width, peaks.weight, features,
            fragments.starts, fragments.mass, fragments.weight,
            chain_masses, self.carriers(adduct)[1], sums, self._chosen,
        )  # fmt: skip
        return sums

    def scores(self, family: Family) -> Floats:
        """One row a feature, one column an isomer."""
        sums = np.zeros((len(family.features), len(family.isomers.codes)))
        for drawn in family.isomers.drawn:
            sums[:, drawn.rows] = self._match(
                family.features, drawn, drawn.chain_masses, family.adduct
            )
        return np.asarray(sums * family.isomers.formula.mass**-self.parameters.exponents.mass)

    def discounts(self, family: Family) -> Floats:
        """What each isomer's score is multiplied by for ranking."""
        points = family.rarity + family.isomers.rare_chains
        return np.asarray(self.parameters.rarity_factor**points, np.float64)

    def explain(self, family: Family, isomer: int, feature: int) -> Explanation:
        drawn = next(drawn for drawn in family.isomers.drawn if isomer in drawn.rows)
        chain_masses = drawn.chain_masses[drawn.rows == isomer]
        self._match(np.array([feature]), drawn, chain_masses, family.adduct)
        first, stop = self.peaks.starts[feature : feature + 2]
        peak = first + np.flatnonzero(self._chosen[first:stop] >= 0)
        carriers = self.carriers(family.adduct)[1]
        fragment, carrier = np.divmod(self._chosen[peak], len(carriers))
        held = np.asarray(np.searchsorted(drawn.fragments.starts, fragment, "right") - 1)
        added = (held[:, None] >> np.arange(chain_masses.shape[1]) & 1) @ chain_masses[0]
        mz = drawn.fragments.mass[fragment] + added + carriers[carrier]
        return Explanation(drawn, peak, fragment, carrier, held, mz)
