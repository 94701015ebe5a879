"""The models of what a spectrum must show: conditions and position rules."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fragrules.base.binding import Model, Names, Parsed, as_list
from fragrules.base.errors import TextError
from fragrules.base.located import KeyPath
from fragrules.language.parser import (
    is_comparison,
    parse_comparison,
    parse_fragment,
    parse_quotient,
)
from fragrules.language.terms import Comparison, Fragment, Number, Quotient

ANY_COUNT = range(1000)


def _parse_span(text: str) -> range:
    found = re.fullmatch(r"(\d{1,3})(?:(\+)|-(\d{1,3}))?", text)
    span = (
        range(int(found[1]), 1000 if found[2] else int(found[3] or found[1]) + 1) if found else None
    )
    if not span:
        raise TextError(f'"{text}" is not a range', "bad-value", "write it like 2, 1-3 or 4+")
    return span


def _parse_rate(text: str) -> float:
    found = re.fullmatch(r"(\d+\.?\d*)(?:/(\d+\.?\d*))?", text)
    if not found or not float(found[1]) or not float(found[2] or 1):
        raise TextError(f'"{text}" is not a rate', "bad-value", "write it like 3, 3/1 or 1/2")
    return float(found[1]) / float(found[2] or 1)


Span = Annotated[range, Parsed(_parse_span)]


class When(Model):
    """Limits a condition to some adducts, and to some chains or sum compositions."""

    adducts: Names = ()
    carbons: Span = ANY_COUNT
    double_bonds: Span = ANY_COUNT
    oxygens: Span = ANY_COUNT


class Condition(Model):
    """A fragment, a comparison of intensities, or a group of conditions."""

    fragment: Annotated[Fragment, Parsed(parse_fragment)] | None = None
    compare: Annotated[Comparison, Parsed(parse_comparison)] | None = None
    any_of: tuple["Condition", ...] = ()
    all_of: tuple["Condition", ...] = ()
    at_least: int | None = Field(None, ge=1)
    """How many of the conditions under `of` must hold."""
    of: tuple["Condition", ...] = ()
    required: bool = False
    """It must hold. If nothing in a list is required, any one condition is enough."""
    excluding: bool = False
    """It must not hold."""
    supporting: bool = False
    """It adds to the score but is never enough by itself."""
    penalty: float = Field(0, ge=0, le=20)
    """Points lost if it does not hold. With `excluding`, points lost if it does, and no veto."""
    occasional: bool = False
    """Its ions come at some energies only, so their absence does not lower the score."""
    min_percent: float = Field(0, ge=0, le=100)
    """A weaker peak, in percent of the base peak, does not count."""
    min_fragment_percent: float = Field(0, ge=0, le=100)
    """The same, in percent of the tallest peak beside the precursor."""
    weight: float = Field(1, ge=0, le=100)
    """How much the fragment counts in the score."""
    when: When | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"compare" if is_comparison(value) else "fragment": value}
        return value

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        forms = (self.fragment, self.compare, self.any_of, self.all_of, self.of)
        if sum(map(bool, forms)) != 1 or bool(self.of) != (self.at_least is not None):
            hint = "give one of fragment, compare, any_of, all_of, or at_least with of"
            raise TextError("this is not one condition", "bad-condition", hint)
        if self.at_least and self.at_least > len(self.of):
            message = f"{self.at_least} of {len(self.of)} can never hold"
            raise TextError(message, "bad-condition", "lower at_least")
        if self.required + self.excluding + self.supporting > 1:
            hint = "keep one of required, excluding and supporting"
            raise TextError("the condition has two roles", "bad-condition", hint)
        if any(m.required or m.excluding or m.supporting for m in self.members):
            hint = "put required, excluding or supporting on the outermost group"
            raise TextError("a member of a group has a role", "bad-condition", hint)
        if any(m.penalty or m.occasional for m in self.members):
            hint = "put penalty and occasional on the outermost group"
            raise TextError("a member of a group has a role", "bad-condition", hint)
        if self.required and (self.penalty or self.occasional):
            hint = "leave out required, and a reading that lacks it goes on"
            raise TextError("a required condition is never missed", "bad-condition", hint)
        if self.compare and (self.min_percent or self.min_fragment_percent):
            hint = "compare with a share of the base peak instead, as in precursor >= 5%"
            raise TextError("min_percent does not apply to a comparison", "bad-condition", hint)
        return self

    @property
    def members(self) -> tuple["Condition", ...]:
        return self.any_of or self.all_of or self.of

    def walk(self, path: KeyPath) -> Iterator[tuple[KeyPath, "Condition"]]:
        yield path, self
        key = "any_of" if self.any_of else "all_of" if self.all_of else "of"
        for index, member in enumerate(self.members):
            yield from member.walk((*path, key, index))

    def __str__(self) -> str:
        if not self.members:
            return str(self.compare or self.fragment)
        count = "any" if self.any_of else "all" if self.all_of else f"at least {self.at_least}"
        return f"{count} of ({', '.join(map(str, self.members))})"


Conditions = Annotated[tuple[Condition, ...], BeforeValidator(as_list)]


def _parse_position_comparison(text: str) -> Comparison | Quotient | str:
    if text.lower() == "unknown":
        return "Unknown"
    return parse_comparison(text) if is_comparison(text) else parse_quotient(text)


class PositionRule(Model):
    """A comparison that holds when the chains are in their right positions, or `Unknown`."""

    compare: Annotated[Comparison | Quotient | str, Parsed(_parse_position_comparison)]
    rate: Annotated[float, Parsed(_parse_rate)] | None = None
    """For a bare ratio: a lower bound if 1 or more, else an upper bound."""
    required: bool = False

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        return {"compare": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _has_one_bound(self) -> Self:
        if isinstance(self.compare, Quotient) != (self.rate is not None):
            hint = "write a/b >= 3, or {compare: a/b, rate: 3}"
            raise TextError("a ratio needs exactly one bound", "bad-condition", hint)
        return self

    @property
    def comparison(self) -> Comparison | None:
        """None for `Unknown`."""
        if isinstance(self.compare, Quotient) and self.rate is not None:
            relation = ">=" if self.rate >= 1 else "<="
            bound = Number(f"{self.rate:.10g}")
            return Comparison(self.compare.numerator, relation, self.compare.denominator, bound)
        return self.compare if isinstance(self.compare, Comparison) else None
