"""Finds likely slips in masses that are typed as numbers."""

from collections.abc import Iterable
from typing import NamedTuple

from fragrules.base.errors import TextError
from fragrules.chem.differences import nearest_part
from fragrules.chem.formula import ELECTRON, Formula

MEASURED_WITHIN = 0.0025
"""In Da. A mass that was read off a good spectrum is no slip."""
_SAME_PEAK = 0.005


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


def likely_slip(typed: Typed, whole: Formula, seen: Iterable[float]) -> TextError | None:
    """`whole` has the atoms at hand, and `seen` the peaks or losses of the examples."""
    mass, decimals, seen = float(typed.text), len(typed.text.partition(".")[2]), list(seen)
    tolerance = max(MEASURED_WITHIN, 0.6 * 10**-decimals)
    meant = [own for own in seen if _is_one_slip(typed.text, own)]
    if meant and all(abs(own - mass) > max(tolerance, _SAME_PEAK) for own in seen):
        hint = f"did you mean {meant[0]:.{decimals}f}, as in the examples?"
        return TextError(f"{typed.text} is in no example", "unlikely-mass", hint)
    found = nearest_part(mass + typed.sign * ELECTRON, whole, bool(typed.sign))
    if found is None or found[1] <= tolerance:
        return None
    ion = f"{found[0]}{('', '+', '-')[typed.sign]}"
    hint = (
        f"check its digits, or write its formula; the nearest is {ion} at "
        f"{found[0].mass - typed.sign * ELECTRON:.4f}"
    )
    return TextError(f"no part of this lipid has the mass {typed.text}", "unlikely-mass", hint)
