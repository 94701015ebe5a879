"""The models of a class file and of a rule set's shared file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fragrules.base.binding import FormatVersion, Model, Name, Names, Parsed, as_list
from fragrules.base.errors import TextError
from fragrules.chem.chain import (
    ChainRange,
    Composition,
    Kind,
    parse_chain_range,
    parse_composition,
)
from fragrules.chem.formula import Formula, parse_formula
from fragrules.chem.name_pattern import NamePattern, parse_name_pattern
from fragrules.language.conditions import Conditions, PositionRule

MAX_CHAINS = 4


def _parse_chains(text: str) -> tuple[Composition, ...]:
    return tuple(map(parse_composition, re.split(r"[/_]", text)))


FormulaText = Annotated[Formula, Parsed(parse_formula)]
Ranges = Annotated[
    tuple[Annotated[ChainRange, Parsed(parse_chain_range)], ...], BeforeValidator(as_list)
]
Position = Literal["sn1", "sn2", "sn3", "sn4"]
Word = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9().+-]*$", max_length=60)]
BlockName = Annotated[str, Field(pattern=r"^[a-z][A-Za-z0-9]*$")]
Rarity = Annotated[float, Field(ge=0, le=10)]


class ChainList(Model):
    """The chains that a position may hold: a named list, or ranges of its own."""

    list_name: Name | None = Field(None, alias="list")
    """A list of the rule set, which also gives the kind."""
    kind: Kind | None = None
    allow: Ranges = ()
    rare: Ranges = ()
    """Also allowed, but a reading with them needs more evidence to win."""

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"list": value}
        return {"allow": value} if isinstance(value, list) else value


class BlockSpec(Model):
    """A building block that is no class of its own."""

    formula: FormulaText = Formula()
    """The block without its chains."""
    minus: FormulaText = Formula()
    """Atoms to take away, for a block that is less than its chains."""
    chains: tuple[Kind, ...] = Field((), max_length=MAX_CHAINS)


class PinnedAdduct(Model):
    """An adduct whose numbers are stated instead of computed from its name."""

    shift: float
    charge: int
    molecules: int = Field(1, ge=1)
    means: Name | None = None
    """What the ion really is, where its name says otherwise. Results show this."""


class Ion(Model):
    """The rules for one or more adducts of a class."""

    adducts: Names = Field(min_length=1)
    compounds: Names = ()
    """Limits these rules to some of the class's named compounds."""
    totals: Ranges = ()
    """Limits these rules to some of the class's sum compositions."""
    class_fragments: Conditions = ()
    chain_fragments: dict[Position | Literal["each"], Conditions] = {}
    position_rules: Annotated[tuple[PositionRule, ...], BeforeValidator(as_list)] = ()
    needs: Literal["class", "chains", "both", "either"] = "class"
    """What a name rests on: class fragments, a full set of chains, both, or either."""
    mass_alone: Literal["precursor", "species"] | None = None
    """The level at which a candidate without fragments is still reported."""
    requires_adduct: Names = ()
    """The same lipid must also be seen, at the same time, as one of these."""
    rarity: Rarity = 0
    """Points taken from the score because this ion is seldom seen."""

    def chain_conditions(self, position: int) -> Conditions:
        """The conditions for a position counted from 1."""
        own = self.chain_fragments.get(f"sn{position}", ())  # type: ignore[call-overload]
        return (*self.chain_fragments.get("each", ()), *own)


class Example(Model):
    """A spectrum, and the name that the class must give it."""

    precursor: float = Field(gt=0)
    polarity: Literal["positive", "negative"]
    peaks: dict[Annotated[float, Field(gt=0)], Annotated[float, Field(gt=0)]]
    expect: Name
    """The top name, or `nothing`."""
    preset: Name | None = None


class Basis(Model):
    """What a class's rules rest on."""

    spectra: Names = ()
    """Sets of measured spectra that they were checked against."""
    sources: Names = ()
    """Publications or other descriptions of the fragmentation."""


class ClassFile(Model):
    """One lipid class."""

    format: FormatVersion
    name: Word = Field(alias="class")
    title: str = ""
    shorthand: Word | None = None
    """What names start with. Default: the class."""
    label: str = Field("", pattern=r"^\S*$")
    """What names end with, for a class whose formula carries an isotope label."""
    block: BlockName | None = None
    """How rule strings refer to this class. Default: the class in lower case."""
    formula: FormulaText = Formula()
    """The molecule without its chains."""
    minus: FormulaText = Formula()
    chains: tuple[ChainList, ...] = Field((), max_length=MAX_CHAINS)
    totals: Ranges = ()
    """Limits the sum compositions."""
    standards: tuple[Annotated[tuple[Composition, ...], Parsed(_parse_chains)], ...] = ()
    """Further chain sets, such as 15:0/18:1(d7)."""
    compounds: dict[Name, FormulaText] = {}
    """Names and formulas, in place of chains."""
    name_order: tuple[Position, ...] = ()
    """The order in which a name lists the positions."""
    name_pattern: Annotated[NamePattern, Parsed(parse_name_pattern)] | None = None
    """How a name writes the chains, such as {sn1}_{sn2}/N-{sn3}. Only a run with _ is open."""
    esters: int = Field(0, ge=0, lt=MAX_CHAINS)
    """How many chains sit on another chain. Each adds a double bond and an oxygen to sum names."""
    max_level: Literal["species", "molecular_species", "sn_position"] = "sn_position"
    """The most that a name may claim."""
    smiles: str | None = None
    """The structure, with {sn1} to {sn4} for the chains."""
    rarity: Rarity = 0
    """Points taken from the score because this class is seldom seen."""
    basis: Basis | None = None
    blocks: dict[BlockName, BlockSpec] = {}
    parts: dict[str, Any] = {}
    """Pieces that `use` inserts."""
    ions: tuple[Ion, ...] = Field(min_length=1)
    examples: tuple[Example, ...] = ()

    @model_validator(mode="after")
    def _has_one_kind_of_member(self) -> Self:
        if bool(self.chains) == bool(self.compounds):
            hint = "give either chains, such as [acyl, acyl], or compounds"
            raise TextError("a class needs chains or compounds", "missing-key", hint)
        return self

    @property
    def block_name(self) -> str:
        return self.block or re.sub(r"[^a-z0-9]", "", self.name.lower())


class SetFile(Model):
    """What the classes of a folder share, or a user's changes to it."""

    format: FormatVersion
    title: str = ""
    chains: dict[Name, ChainList] = {}
    adducts: dict[Name, PinnedAdduct] = {}
    blocks: dict[BlockName, BlockSpec] = {}
    parts: dict[str, Any] = {}
    isomers: Literal["distinct", "all"] | None = None
    """Report chain sets with evidence of their own (the default), or every one that fits."""
