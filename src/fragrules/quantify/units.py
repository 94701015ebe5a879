"""Units of amount, volume and concentration."""

import re
from dataclasses import dataclass

from fragrules.base.errors import TextError

MOLES, GRAMS, LITRES = "mol", "g", "L"
_PREFIXES = {"a": -18, "f": -15, "p": -12, "n": -9, "µ": -6, "m": -3, "d": -1, "": 0, "k": 3}
_SCALED = re.compile(r"([afpnuµμmdk]?)(mol(?:es?)?|g|l|m)( .+)?", re.IGNORECASE)
_QUANTITY = re.compile(r"(\d+\.?\d*(?:[eE][-+]?\d+)?|\.\d+)\s*([^\W\d].*)")


@dataclass(frozen=True)
class Part:
    """A power of ten of `base`, which is mol, g, L or any other word, such as `cells`."""

    base: str
    power: int = 0
    of: str = ""
    """As in `mg protein`."""

    def __str__(self) -> str:
        prefix = next(letter for letter, power in _PREFIXES.items() if power == self.power)
        return f"{prefix}{self.base}{self.of}"


@dataclass(frozen=True)
class Unit:
    above: Part
    below: tuple[Part, ...] = ()

    def __str__(self) -> str:
        return "/".join(map(str, (self.above, *self.below)))

    @property
    def is_concentration(self) -> bool:
        return [part.base for part in self.below] == [LITRES]

    @property
    def is_volume(self) -> bool:
        return self.above.base == LITRES and not self.below

    def per(self, other: "Unit") -> "Unit":
        return Unit(self.above, (*self.below, other.above))

    def factor_to(self, other: "Unit") -> float | None:
        """What turns a number in this unit into one in the other; None if nothing does."""
        own, wanted = (self.above, *self.below), (other.above, *other.below)
        if [(p.base, p.of) for p in own] != [(p.base, p.of) for p in wanted]:
            return None
        above, *below = (
            mine.power - theirs.power for mine, theirs in zip(own, wanted, strict=True)
        )
        return float(10.0 ** (above - sum(below)))


AREA, RATIO, UNSTATED = Unit(Part("area")), Unit(Part("ratio")), Unit(Part("amount"))
MICROMOLAR = Unit(Part(MOLES, -6), (Part(LITRES),))


@dataclass(frozen=True)
class Quantity:
    value: float
    unit: Unit

    def __str__(self) -> str:
        return f"{self.value:.12g} {self.unit}"


def _parts(text: str) -> list[Part]:
    found = _SCALED.fullmatch(text)
    if found is None:
        return [Part(text)]
    power = _PREFIXES[re.sub("[uμ]", "µ", found[1].lower())]
    base = {"g": GRAMS, "l": LITRES}.get(found[2].lower(), MOLES)
    own = Part(base, power, found[3] or "")
    return [own, Part(LITRES)] if found[2].lower() == "m" else [own]


def parse_unit(text: str) -> Unit:
    """Reads `pmol`, `nM`, `ug/mL` or `pmol/mg protein`. An unknown word is a unit of its own."""
    words = [" ".join(word.split()) for word in re.split(r"/|\bper\b", text)]
    if not all(words):
        raise TextError(f'"{text}" is not a unit', "bad-unit", "write it like pmol, µM or ng/mL")
    above, *below = (part for word in words for part in _parts(word))
    return Unit(above, tuple(below))


def parse_quantity(text: str) -> Quantity:
    found = _QUANTITY.fullmatch(text)
    if found is None or not float(found[1]):
        hint = "write a number above zero and its unit, such as 4.5uL or 20mg"
        raise TextError(f'"{text}" is not an amount', "bad-unit", hint)
    return Quantity(float(found[1]), parse_unit(found[2]))


def dispensed(concentration: Quantity, volume: Quantity) -> Quantity:
    """How much is in a volume of a solution, in pmol or ng."""
    above, (below,) = concentration.unit.above, concentration.unit.below
    power = above.power - below.power + volume.unit.above.power
    usual = {MOLES: -12, GRAMS: -9}.get(above.base, 0)
    value = concentration.value * volume.value * 10.0 ** (power - usual)
    return Quantity(value, Unit(Part(above.base, usual)))
