"""The model of the file that says what breaks up in the ion source."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fragrules.base.binding import FormatVersion, Model, Names, Parsed
from fragrules.base.errors import TextError
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.language.model import FormulaText


class Breakup(Model):
    parents: Names = Field(min_length=1)
    products: Names = ()
    """Classes that keep all or some of the parent's chains."""
    losses: tuple[FormulaText, ...] = ()
    """Neutral losses from the parent's ion."""

    @model_validator(mode="after")
    def _says_what_forms(self) -> Self:
        if not (self.products or self.losses):
            raise TextError("nothing is formed", "missing-key", "add products: or losses:")
        return self


class InSourceFile(Model):
    format: FormatVersion
    in_source: tuple[Breakup, ...]
    stray_adducts: tuple[Annotated[Adduct, Parsed(parse_adduct)], ...] = ()
    """Adducts that any lipid may form, whether or not its rules list them."""
