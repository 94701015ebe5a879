"""Gathers the peaks of many runs into groups, on plain arrays.

`x` and `y` are m/z and time in units of their tolerances. Peaks are sorted by `keys`, which is
floor(x) * stride + y, so the peaks near a point lie in three short ranges.
"""

from fragrules.base.arrays import Floats, Ints, kernel


@kernel
def _nearest_of_each_run(
    keys: Floats, stride: float, x: Floats, y: Floats, size: Floats, run: Ints, group: Ints,
    held: Floats, centre: Floats, own: int, best: Ints, costs: Floats, seen: Ints,
) -> int:  # fmt: skip
    """Put the runs near `centre` into `seen`, and their best peaks into `best`.

    A run's peak in the group `own` stays its best. Another group's peak is taken only if it is
    nearer to this centre than the distance at which it is `held`.
    """
    count = 0
    for strip in range(int(centre[0]) - 1, int(centre[0]) + 2):
        start = strip * stride + centre[1] - 1.001
        peak, high = 0, len(keys)
        while peak < high:
            middle = (peak + high) >> 1
            if keys[middle] < start:
                peak = middle + 1
            else:
                high = middle
        while peak < len(keys) and keys[peak] <= start + 2.002:
            across, along = abs(x[peak] - centre[0]), abs(y[peak] - centre[1])
            distance = across * across + along * along
            if across <= 1 and along <= 1 and (distance < held[peak] or group[peak] == own):
                cost = -1.0 if group[peak] == own else distance + abs(size[peak] - centre[2])
                mine = run[peak]
                if best[mine] < 0:
                    seen[count] = mine
                    count += 1
                if best[mine] < 0 or cost < costs[mine]:
                    best[mine], costs[mine] = peak, cost
            peak += 1
    return count


@kernel
def grow_groups(
    keys: Floats, stride: float, x: Floats, y: Floats, size: Floats, run: Ints, group: Ints,
    held: Floats, seeds: Ints, centres: Floats, best: Ints, costs: Floats, seen: Ints,
) -> int:  # fmt: skip
    """Each seed that is still free gathers free peaks, moves to their mean, and gathers again."""
    groups = 0
    for seed in seeds:
        if group[seed] >= 0:
            continue
        centre = centres[groups]
        centre[0], centre[1], centre[2] = x[seed], y[seed], size[seed]
        group[seed], held[seed] = groups, 0.0
        for turn in range(2):
            count = _nearest_of_each_run(
                keys, stride, x, y, size, run, group, held, centre, groups, best, costs, seen
            )
            across = along = 0.0
            for index in range(count):
                peak = best[seen[index]]
                best[seen[index]] = -1
                across, along = across + x[peak] / count, along + y[peak] / count
                if turn:
                    group[peak], held[peak] = groups, 0.0
            if not turn:
                centre[0], centre[1] = across, along
        groups += 1
    return groups


@kernel
def claim_nearer_peaks(
    keys: Floats, stride: float, x: Floats, y: Floats, size: Floats, run: Ints, group: Ints,
    held: Floats, chosen: Ints, centres: Floats, best: Ints, costs: Floats, seen: Ints,
) -> None:  # fmt: skip
    """Each chosen group that lacks a run takes a peak that is nearer to it than to its holder."""
    for own in chosen:
        centre = centres[own]
        count = _nearest_of_each_run(
            keys, stride, x, y, size, run, group, held, centre, own, best, costs, seen
        )
        for index in range(count):
            peak = best[seen[index]]
            best[seen[index]] = -1
            group[peak] = own
            held[peak] = (x[peak] - centre[0]) ** 2 + (y[peak] - centre[1]) ** 2
