"""The numbers of fragmentation and scoring, which are data in rules/insilico."""

import hashlib
import re
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from fragrules.base.binding import FormatVersion, Model, Parsed, load_model
from fragrules.base.errors import TextError, suggest
from fragrules.base.resources import RULES
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.formula import MASSES

SHIPPED_DATA = RULES / "insilico"
BOND_ORDERS = {"-": 1, "=": 2, "#": 3}


def _element(symbol: str) -> str:
    if symbol not in MASSES:
        raise TextError(f'"{symbol}" is no element', "bad-value", suggest(symbol, MASSES))
    return symbol


def _bond(text: str) -> str:
    """A bond with its elements in alphabetical order."""
    parts = re.split(r"([-=#])", text)
    if len(parts) != 3:
        raise TextError(f'"{text}" is not a bond', "bad-value", "write it like C-O or C=N")
    return parts[1].join(sorted(map(_element, parts[::2])))


Element = Annotated[str, AfterValidator(_element)]
Positive = Annotated[float, Field(gt=0)]


class Exponents(Model):
    mass: float = Field(ge=0, le=10)
    intensity: float = Field(ge=0, le=10)
    energy: float = Field(ge=0, le=10)


class Parameters(Model):
    format: FormatVersion
    bond_energies: dict[Annotated[str, AfterValidator(_bond)], Positive]
    depth: int = Field(ge=1, le=4)
    hydrogen_takers: tuple[Element, ...]
    hydrogen_shift_energy: float = Field(ge=0)
    adduct_loss_energy: Positive
    exponents: Exponents
    metals: tuple[Element, ...]
    adducts: tuple[Annotated[Adduct, Parsed(parse_adduct)], ...]
    unlisted_adduct_rarity: float = Field(ge=0)
    rarity_factor: float = Field(gt=0, le=1)
    alike_within: float = Field(ge=0, lt=1)

    def bond_energy(self, one: str, other: str, order: int) -> float | None:
        """None for a bond that never breaks."""
        sign = next((sign for sign, known in BOND_ORDERS.items() if known == order), ":")
        return self.bond_energies.get(sign.join(sorted((one, other))))

    def hydrogens_taken(self, own: str, other: str) -> int:
        """1 if `own` takes a hydrogen when its bond to `other` breaks, -1 if it gives one."""
        order = (*self.hydrogen_takers, *sorted((own, other)))
        return (order.index(own) < order.index(other)) - (order.index(own) > order.index(other))

    @property
    def fingerprint(self) -> str:
        """Equal for parameters that give a structure the same fragmenter score."""
        ranking = {"adducts", "unlisted_adduct_rarity", "rarity_factor", "alike_within"}
        return hashlib.sha256(self.model_dump_json(exclude=ranking).encode()).hexdigest()[:16]


def load_parameters(path: str | Path | None = None) -> Parameters:
    return load_model(Parameters, Path(path or SHIPPED_DATA / "fragmentation.yaml"))
