"""Log-likelihoods, matchings and peak shapes, on plain arrays."""

import numpy as np

from fragrules.base.arrays import Floats, Ints, kernel


@kernel
def log_likelihoods(
    peaks: Ints,
    identities: Ints,
    values: Floats,
    doubts: Floats,
    means: Floats,
    deviations: Floats,
    freedom: float,
    constant: float,
    terms: Floats,
) -> None:
    """One log-density for each pair and feature: Student's t, or normal if `freedom` is 0.

    A doubt widens the curve but does not lower its top. NaN in gives NaN out.
    """
    for pair in range(len(peaks)):
        peak, identity = peaks[pair], identities[pair]
        for feature in range(values.shape[1]):
            deviation = deviations[identity, feature]
            distance = values[peak, feature] - means[identity, feature]
            square = distance * distance / (deviation * deviation + doubts[peak, feature] ** 2)
            fall = (freedom + 1) * np.log1p(square / freedom) if freedom > 0 else square
            terms[pair, feature] = constant - np.log(deviation) - fall / 2


@kernel
def window_medians(values: Floats, starts: Ints, stops: Ints) -> Floats:
    """The median of each window, whose length must be odd."""
    medians, ordered = np.empty(len(starts)), np.empty(len(values))
    for window in range(len(starts)):
        size = stops[window] - starts[window]
        for filled in range(size):
            value, place = values[starts[window] + filled], filled
            while place and ordered[place - 1] > value:
                ordered[place] = ordered[place - 1]
                place -= 1
            ordered[place] = value
        medians[window] = ordered[size // 2]
    return medians


@kernel
def _match(gains: Floats, skipped_row: int, skipped_column: int, row_of: Ints) -> float:
    """The Hungarian method. Fills in each column's row, or -1, and returns the total gain.

    Only positive gains are taken. There must be no more rows than columns.
    SciPy's solver, called from Python for each of these tiny tables, takes forty times as long.
    """
    rows, columns = gains.shape
    row_price, price, slack = np.zeros(rows), np.zeros(columns + 1), np.empty(columns + 1)
    came_from, reached = np.zeros(columns + 1, np.int64), np.zeros(columns + 1, np.int64)
    for column in range(columns):
        row_of[column] = -1
    for new in range(rows):
        if new == skipped_row:
            continue
        for column in range(columns + 1):
            slack[column], reached[column] = np.inf, 0
        at = columns  # a spare column holds the new row until it has its own
        row_of[at] = new
        while row_of[at] >= 0:
            reached[at], row, step, nearest = 1, row_of[at], np.inf, 0
            for column in range(columns):
                if not reached[column]:
                    gain = 0.0 if column == skipped_column else max(gains[row, column], 0.0)
                    cost = -gain - row_price[row] - price[column]
                    if cost < slack[column]:
                        slack[column], came_from[column] = cost, at
                    if slack[column] < step:
                        step, nearest = slack[column], column
            for column in range(columns + 1):
                if reached[column]:
                    row_price[row_of[column]] += step
                    price[column] -= step
                else:
                    slack[column] -= step
            at = nearest
        while at != columns:
            row_of[at] = row_of[came_from[at]]
            at = came_from[at]
    total = 0.0
    for column in range(columns):
        if row_of[column] >= 0 and column != skipped_column and gains[row_of[column], column] > 0:
            total += gains[row_of[column], column]
        else:
            row_of[column] = -1
    return total


@kernel
def match_contests(
    offsets: Ints, rows: Ints, columns: Ints, gains: Floats, chosen: Ints, support: Floats
) -> None:
    """Mark the pairs of each contest's heaviest matching in `chosen`.

    Rows and columns count from 0 in each contest, and pairs are ordered by column. `support` is
    the best total with that pair, less the best total that leaves its column out.
    """
    for contest in range(len(offsets) - 1):
        start, stop = offsets[contest], offsets[contest + 1]
        height = 0
        for pair in range(start, stop):
            height = max(height, rows[pair] + 1)
        width = max(columns[stop - 1] + 1, height)
        table, row_of = np.zeros((height, width)), np.empty(width + 1, np.int64)
        for pair in range(start, stop):
            table[rows[pair], columns[pair]] = gains[pair]
        none = rows[start] - rows[start] - 1  # not a literal, which would compile _match again
        without = _match(table, none, none, row_of)
        for pair in range(start, stop):
            chosen[pair] = row_of[columns[pair]] == rows[pair]
        for pair in range(start, stop):
            if pair == start or columns[pair] != columns[pair - 1]:
                without = _match(table, none, columns[pair], row_of)
            support[pair] = gains[pair] + _match(table, rows[pair], columns[pair], row_of) - without


@kernel
def match_greedily(order: Ints, peaks: Ints, slots: Ints, chosen: Ints) -> None:
    """Take pairs in this order, each peak and each slot once. Both are below `len(peaks)`."""
    has_slot, has_peak = np.zeros(len(peaks), np.int64), np.zeros(len(peaks), np.int64)
    for pair in order:
        if not (has_slot[peaks[pair]] or has_peak[slots[pair]]):
            chosen[pair] = has_slot[peaks[pair]] = has_peak[slots[pair]] = 1


@kernel
def peak_shapes(
    times: Floats, values: Floats, firsts: Ints, lasts: Ints, shares: Floats, shapes: Floats
) -> None:
    """For each peak: its height, then its front and back half-widths at each share of that.

    `shapes` is left as it is where a peak does not fall so far, or has its top at an edge.
    """
    for peak in range(len(firsts)):
        first, last = max(firsts[peak] - 1, 0), min(lasts[peak] + 1, len(times) - 1)
        top = firsts[peak]
        for point in range(firsts[peak], lasts[peak] + 1):
            top = point if values[point] > values[top] else top
        if top in (first, last) or values[top] < max(values[top - 1], values[top + 1]):
            continue
        before, after = times[top] - times[top - 1], times[top + 1] - times[top]
        rise = (values[top] - values[top - 1]) / before
        bend = ((values[top + 1] - values[top]) / after - rise) / (before + after)
        slope = rise + bend * before
        offset = -slope / (2 * bend) if bend < 0 else 0.0  # the top of the parabola through three
        apex, height = times[top] + offset, values[top] + slope * offset / 2
        shapes[peak, 0] = height
        for column in range(2 * len(shares)):
            level, step = shares[column // 2] * height, 2 * (column % 2) - 1
            point = top
            while first <= point + step <= last and values[point + step] > level:
                point += step
            if first <= point + step <= last and values[point] > level:
                part = (values[point] - level) / (values[point] - values[point + step])
                crossing = times[point] + part * (times[point + step] - times[point])
                shapes[peak, 1 + column] = step * (crossing - apex)
