"""The model of the file that says which ions are no lipids of their own."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fragrules.base.binding import FormatVersion, Model, Name, Names, Parsed
from fragrules.base.errors import TextError
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.language.model import FormulaText

AdductText = Annotated[Adduct, Parsed(parse_adduct)]


class Breakup(Model):
    parents: Names = Field(min_length=1)
    products: Names = ()
    """Classes that keep all or some of the parent's chains."""
    losses: tuple[FormulaText, ...] = ()
    """Neutral losses from the parent's ion."""
    polarity: Literal["positive", "negative"] | None = None
    """Default: both."""

    @model_validator(mode="after")
    def _says_what_forms(self) -> Self:
        if not (self.products or self.losses):
            raise TextError("nothing is formed", "missing-key", "add products: or losses:")
        return self


class InSourceFile(Model):
    format: FormatVersion
    in_source: tuple[Breakup, ...]
    stray_adducts: tuple[AdductText, ...] = ()
    """Adducts that any lipid may form, whether or not its rules list them."""
    clusters: dict[Name, AdductText] = {}
    """Neutral changes to any ion of a lipid, such as M+NaCl, by their names."""
    dimers: bool = False
    """Whether an ion may bind a second molecule of its own or of a coeluting lipid."""
    contaminants: dict[Name, FormulaText] = {}
    contaminant_adducts: tuple[AdductText, ...] = ()
