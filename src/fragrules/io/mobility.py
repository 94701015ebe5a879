"""Sums scans over ion mobility. Each summed point remembers where its signal lay."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from fragrules.base.threads import in_threads
from fragrules.io.points import Pool, gather_ions, scatter_width
from fragrules.model.notes import Notes
from fragrules.model.scans import FAIMS, RAMP_STEP, Mobility, Scan


def _mobility(scan: Scan) -> Mobility:
    assert scan.mobility is not None
    return scan.mobility


def _sweeps(series: list[Scan]) -> Iterator[list[Scan]]:
    """The scans of each pass through the mobilities, as when converters keep them apart."""
    if 2 * len({scan.rt for scan in series}) <= len(series):
        yield from (list(frame) for _, frame in groupby(series, lambda scan: scan.rt))
        return
    values = np.array([_mobility(scan).value for scan in series])
    direction = np.sign(np.median(np.diff(values))) if len(series) > 1 else 0
    in_any_order = _mobility(series[0]).unit == FAIMS
    start = 0
    for row in range(1, len(series)):
        goes_on = (values[row] - values[row - 1]) * direction > 0
        if values[row] in values[start:row] or not (goes_on or in_any_order):
            yield series[start:row]
            start = row
    yield series[start:]


def _frames(scans: list[Scan]) -> list[list[Scan]]:
    """The scans that are to be summed into one."""
    series: dict[object, list[Scan]] = defaultdict(list)
    repeats: dict[object, list[Scan]] = defaultdict(list)
    frames, cycle = [], 0.0
    for scan in scans:
        mobility = _mobility(scan)
        cycle = scan.rt if scan.level == 1 else cycle
        same = scan.polarity, scan.level, scan.function, scan.kind, scan.method, scan.low, scan.high
        if scan.is_dependent and mobility.unit == FAIMS:
            frames.append([scan])
        elif scan.is_dependent:  # PASEF takes a weak precursor again in each frame of a cycle
            repeats[same, cycle or scan.rt].append(scan)
        elif mobility.points is not None:
            frames.append([scan])
        else:
            series[same, 0.0 if scan.precursor else round(scan.energy / RAMP_STEP)].append(scan)
    for taken in repeats.values():
        taken.sort(key=lambda scan: scan.energy)
        steps = np.flatnonzero(np.diff([scan.energy for scan in taken]) >= RAMP_STEP / 2) + 1
        frames += [taken[a:b] for a, b in zip([0, *steps], [*steps, len(taken)], strict=True)]
    return frames + [frame for own in series.values() for frame in _sweeps(own)]


def _summed(frame: Sequence[Scan], width: float) -> Scan:
    stated = [_mobility(scan) for scan in frame]
    first = min(frame, key=lambda scan: scan.rt)
    if len(frame) == 1 and stated[0].points is None:
        return first
    pool = Pool.of(frame)
    ions = gather_ions(pool, width)
    values = np.concatenate([scan.point_mobilities() for scan in frame])[pool.order]
    # Squares lean to the top of the mobility peak, away from the noise along the whole ramp.
    weights = pool.intensity**2
    overall = float(values @ weights / weights.sum()) if len(values) else stated[0].value
    if stated[0].unit == FAIMS:  # a voltage between those that were set would mean nothing
        last = np.cumsum(np.bincount(ions.of_point)) - 1
        points = values[np.lexsort((pool.intensity, ions.of_point))[last]]
    else:
        points = np.bincount(ions.of_point, values * weights) / np.bincount(ions.of_point, weights)
    return first._replace(
        rt=first.rt + float(np.mean([scan.rt - first.rt for scan in frame])),
        mz=ions.mz,
        intensity=ions.intensity.astype(np.float32),
        energy=round(float(np.mean([scan.energy for scan in frame])), 2),
        mobility=stated[0]._replace(value=overall, points=points.astype(np.float32)),
    )


def sum_over_mobility(scans: list[Scan], notes: Notes) -> list[Scan]:
    """`scans` are in time order, and so is the result."""
    mobile = [scan for scan in scans if scan.mobility]
    if not mobile:
        return scans
    unit = _mobility(mobile[0]).unit
    values = {_mobility(scan).value for scan in mobile}
    if unit == FAIMS and len(values) == 1 and _mobility(mobile[0]).points is None:
        notes.info.append(f"FAIMS at one voltage, {values.pop():g} V")
        return scans
    frames = _frames(mobile)
    fullest = max(frames, key=lambda frame: sum(float(scan.intensity.sum()) for scan in frame))
    width = scatter_width(Pool.of(fullest))
    summed = in_threads(lambda frame: _summed(frame, width), frames)
    notes.info.append(
        f"ion mobility ({unit}): summed {len(mobile)} scans over mobility into {len(summed)}; "
        "isomers are not separated by mobility"
    )
    return sorted(summed + [scan for scan in scans if not scan.mobility], key=lambda scan: scan.rt)
