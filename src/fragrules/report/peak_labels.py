"""Places the labels of peaks so that none covers another."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.text import Annotation, Text

from fragrules.base.arrays import Floats

_STEPS = 48
_COVERS_LABEL, _CROSSES_LEADER, _COVERS_PEAK = 1e6, 400.0, 600.0
_ALONG = np.linspace(0.0, 1.0, 12)


def _inside(points: Floats, low: Floats, high: Floats) -> Floats:
    """For leaders of shape (n, points, 2), whether each enters its box."""
    hit = ((points > low) & (points < high)).all(axis=-1).any(axis=-1)
    return np.asarray(hit, np.float64)


def place_labels(tips: Floats, sizes: Floats, peaks: Floats, frame: Floats, gap: float) -> Floats:
    """The middle of each label's lower edge. Earlier labels choose first.

    All is in pixels from the lower left of a frame; `peaks` are tips that should stay visible.
    """
    places = np.zeros_like(tips)
    leaders: list[Floats] = []
    boxes: list[tuple[Floats, Floats]] = []
    for index, (tip, (width, height)) in enumerate(zip(tips, sizes, strict=True)):
        half = width / 2 + gap
        across = np.append(np.linspace(0, frame[0], _STEPS), tip[0])
        across = across.clip(half, max(half, frame[0] - half))
        up = np.append(np.linspace(gap, frame[1], _STEPS), tip[1] + gap)
        up = up.clip(gap, max(gap, frame[1] - height))
        options = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
        low, high = options - [half, 0], options + np.array([half, height + gap])
        tallest = [peaks[np.abs(peaks[:, 0] - x) < half, 1].max(initial=0) for x in across]
        aside, rise = (options - tip).T
        # A flat leader would run along the baseline, where it cannot be followed.
        cost = np.hypot(1.5 * aside, rise) + 3 * np.maximum(np.abs(aside) / 2 - rise, 0)
        cost += _COVERS_PEAK * gap * (np.tile(tallest, len(up)) + gap - 0.5 > options[:, 1])
        lines = tip + (options - tip)[:, None] * _ALONG[:, None]
        for (other_low, other_high), leader in zip(boxes, leaders, strict=True):
            cost += _COVERS_LABEL * ((low < other_high) & (high > other_low)).all(axis=1)
            cost += _CROSSES_LEADER * _inside(lines, other_low, other_high)
            cost += _CROSSES_LEADER * _inside(leader, low[:, None], high[:, None])
        for waiting in tips[index + 1 :]:  # leave the later peaks a way out
            above = waiting + np.array([[0, gap], [0, 4 * gap]])
            cost += 10 * gap * _inside(above, low[:, None], high[:, None])
        best = int(np.argmin(cost))
        places[index] = options[best]
        boxes.append((low[best], high[best]))
        leaders.append(lines[best])
    return places


class LabelPlacer(Artist):
    """Moves the labels just before they are drawn, when the size of the axes is known."""

    zorder = -1

    def __init__(self, labels: Sequence[Annotation], peaks: Floats) -> None:
        super().__init__()
        self._labels, self._peaks = labels, peaks
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        assert self.axes is not None
        frame = self.axes.bbox
        tips = self.axes.transData.transform([label.xy for label in self._labels]) - frame.p0
        peaks = self.axes.transData.transform(self._peaks) - frame.p0
        shown = (tips[:, 0] >= 0) & (tips[:, 0] <= frame.width)
        labels = [label for label, is_shown in zip(self._labels, shown, strict=True) if is_shown]
        # An annotation's own extent would include its leader.
        sizes = np.array([Text.get_window_extent(label, renderer).size for label in labels])
        room = np.array(frame.size)
        places = place_labels(tips[shown], sizes, peaks, room, renderer.points_to_pixels(2))
        for label, place in zip(labels, places / room, strict=True):
            label.set_position(tuple(place))


def spread_out(wanted: Floats, widths: Floats, room: float) -> Floats:
    """Centres as near to the ascending wanted ones as the widths allow, within the room."""
    packed = np.cumsum(widths) - widths / 2
    shifts = wanted - packed
    either_way = np.maximum.accumulate(shifts) + np.minimum.accumulate(shifts[::-1])[::-1]
    return np.asarray(packed + np.minimum((either_way / 2).clip(0), room - widths.sum()))


class BandPlacer(Artist):
    """Lines up many upright labels in the order of their peaks, so that no leaders cross."""

    zorder = -1

    def __init__(self, labels: Sequence[tuple[Annotation, Line2D]], knee: float) -> None:
        super().__init__()
        self._labels, self._knee = sorted(labels, key=lambda pair: pair[0].xy[0]), knee
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        assert self.axes is not None
        to_axes = self.axes.transData - self.axes.transAxes
        tips = to_axes.transform([label.xy for label, _ in self._labels])
        shown = (tips[:, 0] >= 0) & (tips[:, 0] <= 1)
        pixels = [Text.get_window_extent(label, renderer).width for label, _ in self._labels]
        widths = (np.array(pixels) + renderer.points_to_pixels(2)) / self.axes.bbox.width
        centres = spread_out(tips[:, 0], widths * shown, 1)
        for (label, leader), (x, y), centre, is_shown in zip(
            self._labels, tips, centres, shown, strict=True
        ):
            base = label.get_position()[1]
            label.set_position((centre, base))
            leader.set_data([x, x, centre], [y, base - self._knee, base])
            leader.set_visible(bool(is_shown))
