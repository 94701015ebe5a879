"""Makes one series of survey scans out of SIM windows, split ranges and dropouts."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.model.notes import Notes
from fragrules.model.scans import SIM, Range, Scan

FEWEST_CYCLES = 4
SAME_RANGE = 0.03
"""Ends that differ by less than this share of the width are those of one range."""
NARROW = 0.25
"""A range with less than this share of the widest is a window, whatever the file calls it."""
FULL = 10
"""From so many points on, the first and last show a scan's range."""
LONGEST_DROPOUT = 10
EVERYTHING = (0.0, float("inf"))


def width_of(covers: Range) -> float:
    return covers[1] - covers[0]


def _stated_range(scan: Scan) -> Range | None:
    """Some converters write the first and last point in place of the range that was set."""
    covers = scan.covers
    if covers is None or width_of(covers) <= 0:
        return None
    observed = len(scan.mz) and abs(covers[0] - scan.mz[0]) + abs(covers[1] - scan.mz[-1]) < 0.02
    return None if observed and scan.kind != SIM else covers


def _stepped_ranges(scans: Sequence[Scan], ends: Floats) -> list[Range] | None:
    """Windows that the file does not state show as full, narrow scans that step up through m/z."""
    widths, steps = ends[:, 1] - ends[:, 0], np.diff(ends.mean(axis=1))
    usual = np.median(widths)
    is_narrow = usual < NARROW * np.ptp(ends) and np.median([len(s.mz) for s in scans]) >= FULL
    moves = steps[np.abs(steps) > NARROW * usual]
    if not (is_narrow and len(moves) >= FEWEST_CYCLES - 1 and np.mean(moves > 0) > 0.7):
        return None
    centres = np.sort(ends.mean(axis=1))
    firsts = centres[np.diff(centres, prepend=-np.inf) > NARROW * usual]
    window = np.searchsorted(firsts, ends.mean(axis=1), "right")
    hulls = {n: (ends[window == n].min() - 1, ends[window == n].max() + 1) for n in set(window)}
    return [(float(hulls[n][0]), float(hulls[n][1])) for n in window]


def _guessed_ranges(scans: Sequence[Scan]) -> list[Range]:
    """Where the file is silent, ranges show as scans that take turns and share few m/z."""
    ends = np.array([(s.mz[0], s.mz[-1]) if len(s.mz) else (np.nan, np.nan) for s in scans])
    if not np.isnan(ends).any() and (stepped := _stepped_ranges(scans, ends)):
        return stepped
    for turns in range(2, min(FEWEST_CYCLES, len(scans) // FEWEST_CYCLES) + 1):
        own = [ends[turn::turns][~np.isnan(ends[turn::turns, 0])] for turn in range(turns)]
        if min(map(len, own)) < FEWEST_CYCLES:
            continue
        ranges = [(float(seen[:, 0].min()) - 1, float(seen[:, 1].max()) + 1) for seen in own]
        low, high = np.array(sorted(ranges)).T
        if np.all(high[:-1] - low[1:] < NARROW * np.min(high - low)):
            return [ranges[row % turns] for row in range(len(scans))]
    return [EVERYTHING] * len(scans)


def _are_one_range(rows: dict[Range, list[int]], widest: float) -> bool:
    """A method comes back to each of its ranges in step; one loosely stated range does not."""
    low, high = np.array(list(rows)).T
    if len(rows) <= FEWEST_CYCLES and high.min() - low.max() < NARROW * widest:
        return False  # they hardly overlap
    every = np.sort(np.concatenate(list(rows.values())))
    steps = [Counter(np.diff(np.searchsorted(every, own)).tolist()) for own in rows.values()]
    return any(max(own.values(), default=0) <= 0.75 * own.total() for own in steps)


def by_range(scans: Sequence[Scan]) -> dict[Range, list[Scan]]:
    """MS1 scans as one series for each range that the method set."""
    if not scans:
        return {}
    stated = [_stated_range(scan) for scan in scans]
    if not any(stated):
        stated = [*_guessed_ranges(scans)]
    usual: dict[Range, Range] = {}
    known: list[Range] = []
    for covers, _ in Counter(own for own in stated if own).most_common():
        slack = SAME_RANGE * width_of(covers)
        alike = (k for k in known if max(abs(k[0] - covers[0]), abs(k[1] - covers[1])) <= slack)
        usual[covers] = next(alike, covers)
        known += [covers] if usual[covers] is covers else []
    rows: dict[Range, list[int]] = defaultdict(list)
    for row, own in enumerate(stated):
        rows[usual[own] if own else EVERYTHING].append(row)
    widest = max(map(width_of, known), default=0.0)
    full = [
        covers
        for covers, own in rows.items()
        if width_of(covers) >= NARROW * widest and scans[own[0]].kind != SIM
    ]
    if len(full) > 1 and _are_one_range({covers: rows[covers] for covers in full}, widest):
        pooled = sorted(row for covers in full for row in rows.pop(covers))
        rows[min(low for low, _ in full), max(high for _, high in full)] = pooled
    return {covers: [scans[row] for row in own] for covers, own in sorted(rows.items())}


def _holds(wider: Range, covers: Range) -> bool:
    slack = SAME_RANGE * width_of(covers)
    is_within = wider[0] <= covers[0] + slack and wider[1] >= covers[1] - slack
    return is_within and width_of(wider) > width_of(covers)


def _uncovered(series: dict[Range, list[Scan]]) -> list[tuple[Scan, Range]]:
    """The scans in time order, without those whose range a wider scan of their cycle holds."""
    times = {covers: np.array([scan.rt for scan in own]) for covers, own in series.items()}
    kept = []
    for covers, own in series.items():
        covered = np.zeros(len(own), bool)
        for wider, rt in times.items():
            at_once = rt[0] < times[covers][-1] and times[covers][0] < rt[-1]
            if at_once and len(rt) > 1 and _holds(wider, covers):
                reach = 2 * float(np.median(np.diff(rt)))
                near = np.searchsorted(rt, times[covers] + np.array([[-reach], [reach]]))
                covered |= near[1] > near[0]
        kept += [(scan, covers) for scan, gone in zip(own, covered, strict=True) if not gone]
    return sorted(kept, key=lambda pair: pair[0].rt)


def _stitched(cycle: dict[Range, Scan]) -> Scan:
    """Overlapping ranges meet halfway, since a window loses ions near its edges."""
    ranges = sorted(cycle)
    scans = [cycle[covers] for covers in ranges]
    if len(scans) == 1:
        return scans[0]
    cuts = [(left[1] + right[0]) / 2 for left, right in pairwise(ranges)]
    cuts = [0.0, *np.maximum.accumulate(cuts).tolist(), np.inf]
    own = [slice(*np.searchsorted(s.mz, cuts[i : i + 2])) for i, s in enumerate(scans)]
    mobility = scans[0].mobility
    if mobility:
        values = [scan.point_mobilities()[part] for scan, part in zip(scans, own, strict=True)]
        mobility = mobility._replace(points=np.concatenate(values))
    return scans[0]._replace(
        rt=float(np.mean([scan.rt for scan in scans])),
        mz=np.concatenate([scan.mz[part] for scan, part in zip(scans, own, strict=True)]),
        intensity=np.concatenate([s.intensity[part] for s, part in zip(scans, own, strict=True)]),
        covers=(ranges[0][0], ranges[-1][1]),
        mobility=mobility,
        parts=tuple(zip(cuts, (scan.name for scan in scans), strict=False)),
    )


def _shows(scan: Scan, other: Scan) -> bool:
    """Whether the scan has the other's tallest ion."""
    top = other.mz[np.argmax(other.intensity)]
    return bool(np.min(np.abs(scan.mz - top)) < 1e-4 * top)


def without_dropouts(scans: list[Scan]) -> list[Scan]:
    """A few empty scans amid ions that go on are a lapse of the spray, and must not end a peak."""
    stretches = [list(own) for _, own in groupby(scans, lambda scan: len(scan.mz) > 0)]
    kept = []
    for place, own in enumerate(stretches):
        if not len(own[0].mz) and len(own) <= LONGEST_DROPOUT and 0 < place < len(stretches) - 1:
            before, after = stretches[place - 1][-1], stretches[place + 1][0]
            if _shows(before, after) or _shows(after, before):
                continue
        kept += own
    return kept


def one_survey(series: dict[Range, list[Scan]], notes: Notes) -> list[Scan]:
    """One scan a cycle."""
    scans = [scan for own in series.values() for scan in own]
    if len(series) > 1:
        kept = _uncovered(series)
        if covered := len(scans) - len(kept):
            notes.info.append(
                f"skipped {covered} SIM or narrower MS1 scans that a full scan covers"
            )
        cycles: list[dict[Range, Scan]] = [{}]
        for scan, covers in kept:
            if any(
                own == covers or _holds(own, covers) or _holds(covers, own) for own in cycles[-1]
            ):
                cycles.append({})
            cycles[-1][covers] = scan
        scans = list(map(_stitched, cycles))
        if len(scans) < len(kept):
            ranges = len({covers for _, covers in kept})
            notes.info.append(
                f"stitched {len(kept)} MS1 scans of {ranges} ranges into {len(scans)}"
            )
    if 3 * (times := len({scan.rt for scan in scans})) < 2 * len(scans) and times > 1:
        notes.warnings.append(
            f"{len(scans)} MS1 scans share {times} times, so peaks and areas are unreliable; if "
            "they are mobility scans, convert the run again with those combined"
        )
    bridged = without_dropouts(scans)
    if empty := len(scans) - len(bridged):
        notes.info.append(f"bridged {empty} empty MS1 scans")
    return bridged
