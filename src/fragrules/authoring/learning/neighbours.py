"""What the labelled spectra of other classes show, and the ions that tell them apart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fragrules.authoring.learning.draft import Rule
from fragrules.authoring.learning.specimens import Specimen
from fragrules.authoring.learning.survey import Recurring
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.authoring.learning.wording import Wording
from fragrules.base.arrays import Floats
from fragrules.chem.formula import ELECTRON, parse_formula
from fragrules.chem.tolerance import Tolerance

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


def veto(
    intruders: Sequence[Specimen], members: Sequence[Specimen], words: Vocabulary, width: Tolerance
) -> Rule | None:
    """Against a tall ion that the intruders share and the class lacks. No chain's own ion is one."""
    theirs, ours = Neighbours(intruders, width), Neighbours(members, width)
    tall = theirs.mz[theirs.height >= VETO_HEIGHT]
    best: tuple[int, float, str] | None = None
    for ion in words.ions if len(tall) else ():
        mz = parse_formula(ion.formula).mass - ion.charge * ELECTRON
        if ion.charge == members[0].polarity and np.abs(tall - mz).min() <= width.at(mz):
            heights = theirs.heights(mz)
            found = (int(np.sum(heights >= VETO_HEIGHT)), float(heights.sum()), str(ion))
            if ours.heights(mz).max() < VETO_HEIGHT / 3:
                best = max(best or found, found)
    if best is None or best[0] < 2:
        return None
    heads = ", ".join(sorted({spectrum.label.head or "no lipid" for spectrum in intruders}))
    comment = f"in {best[0]} spectra that would be taken ({heads}), and not in this class"
    keys = ("excluding: true", f"min_fragment_percent: {100 * VETO_HEIGHT:g}")
    return Rule((best[2],), keys, comment)
