"""What the labelled spectra of other classes show, and the ions that tell them apart."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from fragrules.authoring.learning.draft import Rule
from fragrules.authoring.learning.specimens import FEWEST_SPECIES, Specimen
from fragrules.authoring.learning.survey import Recurring
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.authoring.learning.wording import Wording
from fragrules.base.arrays import Floats
from fragrules.chem.formula import ELECTRON, parse_formula
from fragrules.chem.tolerance import Tolerance
from fragrules.language import terms as t

VETO_HEIGHT = 0.1


class Tally(NamedTuple):
    seen: int
    of: int

    @property
    def share(self) -> float:
        return self.seen / max(self.of, 1)

    def __str__(self) -> str:
        return f"; in {self.seen} of {self.of} others" if self.of else ""


class Neighbours:
    """The peaks of some spectra, in flat arrays."""

    def __init__(self, spectra: Sequence[Specimen], tolerance: Tolerance) -> None:
        self._owners = np.repeat(np.arange(len(spectra)), [len(s.mz) for s in spectra])
        self.mz = np.concatenate([np.empty(0), *(s.mz for s in spectra)])
        self.height = np.concatenate([np.empty(0), *(s.height for s in spectra)])
        self._losses = np.array([s.precursor for s in spectra])[self._owners] - self.mz
        self._polarity = np.array([s.polarity for s in spectra])
        self._widths = tolerance.at(self.mz)

    def heights(self, mass: float, is_loss: bool = False) -> Floats:
        """Of an ion or a loss, in each spectrum."""
        near = np.abs((self._losses if is_loss else self.mz) - mass) <= self._widths
        found = np.zeros(len(self._polarity))
        np.maximum.at(found, self._owners[near], self.height[near])
        return found

    def showing(self, ion: Recurring, wording: Wording) -> Tally:
        """The spectra of its polarity that have the ion at a tenth of its height in the class."""
        if ion.family == "constant":
            found = self.heights(ion.atoms.mass - wording.adduct.polarity * ELECTRON)
        else:
            found = self.heights((wording.parent - ion.atoms).mass, is_loss=True)
        found = found[self._polarity == wording.adduct.polarity]
        return Tally(int(np.sum(found >= ion.height / 10)), len(found))


class _Mark(NamedTuple):
    """An ion or a loss that may give another class away."""

    text: str
    mass: float
    is_loss: bool


def _marks(intruders: Sequence[Specimen], words: Vocabulary, width: Tolerance) -> Iterator[_Mark]:
    """Those that the standard set has a formula for, then tall peaks that belong to no chain."""
    for ion in sorted(words.ions, key=str):
        mass = parse_formula(ion.formula).mass
        if isinstance(ion, t.FormulaLoss):
            yield _Mark(str(ion), mass, True)
        elif ion.charge == intruders[0].polarity:
            yield _Mark(str(ion), mass - ion.charge * ELECTRON, False)
    theirs = Neighbours(intruders, width)
    for spectrum in intruders[:FEWEST_SPECIES]:
        for mz in spectrum.mz[spectrum.height >= VETO_HEIGHT].tolist():
            showing = list(compress(intruders, theirs.heights(mz) >= VETO_HEIGHT))
            chains = [set(s.label.chains) for s in showing if len(s.label.chains) > 1]
            species = {s.label.total for s in showing}
            if chains and len(species) >= FEWEST_SPECIES and not set.intersection(*chains):
                yield _Mark(f"{mz:.4f}", mz, False)


def veto(
    intruders: Sequence[Specimen], members: Sequence[Specimen], words: Vocabulary, width: Tolerance
) -> Rule | None:
    """Against the tall ion or loss that most intruders have, and the class lacks."""
    theirs, ours = Neighbours(intruders, width), Neighbours(members, width)
    most, best = 1, None
    for mark in _marks(intruders, words, width) if intruders else ():
        count = int(np.sum(theirs.heights(mark.mass, mark.is_loss) >= VETO_HEIGHT))
        if count > most and ours.heights(mark.mass, mark.is_loss).max() < VETO_HEIGHT / 3:
            most, best = count, mark
    if best is None:
        return None
    showing = compress(intruders, theirs.heights(best.mass, best.is_loss) >= VETO_HEIGHT)
    heads = ", ".join(sorted({spectrum.label.head or "no lipid" for spectrum in showing}))
    comment = f"in {most} spectra of {heads} that would be taken, and not in this class"
    keys = ("excluding: true", f"min_fragment_percent: {100 * VETO_HEIGHT:g}")
    return Rule((best.text,), keys, comment)
