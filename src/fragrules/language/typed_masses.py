"""Finds likely slips in masses that are typed as numbers."""

from collections.abc import Iterable
from typing import NamedTuple

from fragrules.base.errors import TextError
from fragrules.chem.differences import nearest_part
from fragrules.chem.formula import ELECTRON, Formula

MEASURED_WITHIN = 0.0025
"""In Da. A mass that was read off a good spectrum is no slip."""
_SAME_PEAK, _EXACT = 0.005, 1e-4


class Typed(NamedTuple):
    text: str
    sign: int
    """The ion's polarity; 0 for a neutral loss."""


def _is_one_slip(typed: str, other: float) -> bool:
    """One wrong digit, or two neighbours in each other's place."""
    meant = f"{other:.{len(typed.partition('.')[2])}f}"
    if len(meant) != len(typed):
        return False
    wrong = [place for place in range(len(typed)) if typed[place] != meant[place]]
    if len(wrong) == 2 and wrong[1] == wrong[0] + 1:
        return typed[wrong[0] : wrong[1] + 1] == meant[wrong[0] : wrong[1] + 1][::-1]
    return len(wrong) == 1


def _swapped(text: str) -> list[str]:
    pairs = (p for p in range(len(text) - 1) if text[p : p + 2].isdigit())
    return [text[:p] + text[p + 1] + text[p] + text[p + 2 :] for p in pairs]


def likely_slip(typed: Typed, whole: Formula, seen: Iterable[float]) -> TextError | None:
    """`whole` has the atoms at hand, and `seen` the peaks or losses of the examples."""
    mass, decimals, seen = float(typed.text), len(typed.text.partition(".")[2]), list(seen)
    tolerance = max(MEASURED_WITHIN, 0.6 * 10**-decimals)
    meant = [own for own in seen if _is_one_slip(typed.text, own)]
    if meant and all(abs(own - mass) > max(tolerance, _SAME_PEAK) for own in seen):
        hint = f"did you mean {meant[0]:.{decimals}f}, as in the examples?"
        return TextError(f"{typed.text} is in no example", "unlikely-mass", hint)

    def nearest(text: str) -> tuple[Formula, float] | None:
        return nearest_part(float(text) + typed.sign * ELECTRON, whole, bool(typed.sign))

    if (found := nearest(typed.text)) is None or found[1] <= tolerance:
        return None
    hint = "check its digits, or write its formula"
    fits = [(own[1], text, own[0]) for text in _swapped(typed.text) if (own := nearest(text))]
    error, text, formula = min(fits, key=lambda fit: fit[0], default=(1.0, "", Formula()))
    if error <= _EXACT:
        hint = f"did you mean {text}, {formula}{('', '+', '-')[typed.sign]}?"
    return TextError(f"no part of this lipid has the mass {typed.text}", "unlikely-mass", hint)
