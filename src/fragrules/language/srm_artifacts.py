"""The model of the file that says which artifacts appear at which SRM product ion."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from fragrules.base.binding import FormatVersion, Model
from fragrules.base.errors import TextError
from fragrules.chem.formula import Formula
from fragrules.language.model import FormulaText


def _has_atoms(formula: Formula) -> Formula:
    if not formula.atoms:
        raise TextError("nothing is lost", "bad-formula", "write a formula, such as H2O")
    return formula


class Loss(Model):
    name: str = Field(min_length=1)
    formula: Annotated[FormulaText, AfterValidator(_has_atoms)]
    up_to: int = Field(1, ge=1, le=5)
    """How often one molecule can lose it."""
    max_ratio: float = Field(1.0, gt=0)
    """The greatest plausible intensity, as a multiple of the parent's."""


class ProductArtifacts(Model):
    name: str = Field(min_length=1)
    product_ions: tuple[Annotated[float, Field(gt=0)], ...] = ()
    """Without any, the entry serves every product ion that no other entry lists."""
    isotopes: int = Field(0, ge=0, le=6)
    """The heaviest isotope peak: 4 means +1 to +4."""
    losses: tuple[Loss, ...] = Field((), max_length=4)
    multimers: tuple[Annotated[int, Field(ge=2, le=4)], ...] = ()
    multimer_max_ratio: float = Field(1.0, gt=0)
    combine: bool = True
    """Whether one peak can be several things at once, such as an isotope of a loss."""

    @model_validator(mode="after")
    def _says_what_forms(self) -> Self:
        if not (self.isotopes or self.losses or self.multimers):
            hint = "add isotopes:, losses: or multimers:"
            raise TextError("nothing is formed", "missing-key", hint)
        return self


def _unambiguous(entries: tuple[ProductArtifacts, ...]) -> tuple[ProductArtifacts, ...]:
    ions = [ion for entry in entries for ion in entry.product_ions]
    if repeated := [ion for ion in ions if ions.count(ion) > 1]:
        message = f"the product ion {repeated[0]:g} is listed twice"
        raise TextError(message, "bad-value", "keep it in one entry")
    if sum(not entry.product_ions for entry in entries) > 1:
        raise TextError("several entries list no product ion", "bad-value", "add product_ions:")
    return entries


class SrmArtifactFile(Model):
    format: FormatVersion
    srm_artifacts: Annotated[tuple[ProductArtifacts, ...], AfterValidator(_unambiguous)] = Field(
        min_length=1
    )
