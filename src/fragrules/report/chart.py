"""A chart as data, which the report draws as SVG and `fragrules.plots` with matplotlib."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fragrules.base.arrays import Floats, Ints

# Okabe and Ito's colours, without the yellow that fades on white. Beyond them, shape tells.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = ("o", "s", "^", "D", "v")
DASHES: tuple[tuple[float, ...], ...] = ((), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5))
GREY = "#A0A6AD"
INK = "#1D2530"
TIME = "Retention time (s)"


class Style(NamedTuple):
    colour: str
    marker: str = "o"
    dashes: tuple[float, ...] = ()


NEUTRAL = Style(GREY)


def style(index: int) -> Style:
    """Neighbours differ in both colour and shape; 35 styles differ in at least one."""
    turn, colour = divmod(index, len(COLOURS))
    return Style(COLOURS[colour], MARKERS[index % len(MARKERS)], DASHES[turn % len(DASHES)])


def styles(names: Iterable[str]) -> dict[str, Style]:
    return {name: style(index) for index, name in enumerate(dict.fromkeys(names))}


@dataclass
class Series:
    name: str
    """For the legend, which lists a name once. May be empty."""
    kind: Literal["points", "line", "bars", "marks"]
    """`marks` are vertical lines at `x`."""
    x: Floats
    y: Floats
    style: Style
    tip: str = ""
    """Shown under the pointer in place of the name."""
    rows: Ints | None = None
    """For each point, its row in the report's table."""
    tips: list[str] | None = None
    """For each point, in place of `tip`."""
    share: float | None = None
    """Of the step between two bars, that one fills."""


@dataclass
class Chart:
    title: str
    x_label: str
    y_label: str
    series: list[Series] = field(default_factory=list)
    note: str = ""
    from_zero: bool = False
    x_names: list[str] | None = None
    """What stands at x = 0, 1, ... in place of numbers."""
