"""Isotope labels outside the chains, and which fragments take them along."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from fragrules.base.binding import Model, Parsed
from fragrules.chem.chain import Composition, parse_label
from fragrules.chem.formula import Formula
from fragrules.language.model import FormulaText

SAME_MASS = 0.003
"""A rule that states a mass means a site's piece if it is this close."""

Share = Annotated[float, Field(gt=0, le=1)]


class Site(Model):
    """A part of a molecule that standards carry their label on."""

    formula: FormulaText
    """A class or a block that has these atoms outside its chains holds the site."""
    labels: tuple[Annotated[Composition, Parsed(parse_label)], ...] = Field(min_length=1)
    ions: dict[FormulaText, Share] = {}
    """Ions that hold the site, with their share of the label."""
    losses: dict[FormulaText, Share] = {}
    """A loss takes the largest share of those pieces that it contains."""


def contains(whole: Formula, part: Formula) -> bool:
    return all(whole[element] >= count for element, count in part.atoms)


@dataclass(frozen=True)
class SiteLabel:
    """Each method gives what the label changes in some piece: heavy atoms for light ones."""

    label: Composition
    site: Site | None = None
    """None where the place is unknown: the label then stays with what is left of the molecule."""

    def atoms(self, share: float = 1) -> Formula:
        deuterium, carbon_13 = self.label.deuterium * share, self.label.carbon_13 * share
        return Composition(deuterium=round(deuterium), carbon_13=round(carbon_13)).formula

    def in_block(self, formula: Formula) -> Formula:
        return self.atoms(bool(self.site and contains(formula, self.site.formula)))

    def in_ion(self, mz: float) -> Formula:
        ions = self.site.ions.items() if self.site else ()
        return self.atoms(max((n for f, n in ions if abs(f.mass - mz) < SAME_MASS), default=0))

    def in_loss(self, lost: Formula | float) -> Formula:
        def takes(piece: Formula) -> bool:
            if isinstance(lost, Formula):
                return contains(lost, piece)
            return abs(piece.mass - lost) < SAME_MASS

        losses = self.site.losses.items() if self.site else ()
        return self.atoms(max((share for piece, share in losses if takes(piece)), default=0))

    def leaving_with(self, change: Formula) -> Formula:
        """For an adduct such as `M-CH3`. One that gains a proton hides a hydrogen of its loss."""
        lost = Formula.of({element: -count for element, count in change.atoms if count < 0})
        return self.in_loss(lost + Formula.of({"H": 1}))
