"""Links the points of successive scans into mass traces."""

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records, kernel, record_type

OPEN_TRACE = record_type(mz="f8", weight="f8", id="i4", seen="i4")


@kernel
def link_traces(
    offsets: Ints,
    mz: Floats,
    intensity: Floats,
    relative: float,
    absolute: float,
    max_missing: int,
    forgetting: Floats,
    earlier: Records,
    total: int,
    traces: Ints,
) -> tuple[Records, int]:
    """Fill `traces` with each point's trace, or -1. Returns the open traces, and the number of all.

    `earlier` and `total` are what the scans before these returned. The open traces and a scan are
    both sorted by m/z, so one merge links them.
    """
    widest = 1
    for scan in range(len(offsets) - 1):
        widest = max(widest, offsets[scan + 1] - offsets[scan])
    current = np.empty(len(earlier) + min(widest * (max_missing + 2), len(mz) + 1), OPEN_TRACE)
    following = np.empty(len(current), OPEN_TRACE)
    count = len(earlier)
    for index in range(count):
        current[index] = earlier[index]
    for scan in range(len(offsets) - 1):
        point, stop = offsets[scan], offsets[scan + 1]
        kept = 0
        for index in range(count + 1):
            centre = current[index].mz if index < count else np.inf
            width = max(centre * relative, absolute) if index < count else 0.0
            reach = centre + width
            if index + 1 < count:
                reach = min(reach, (centre + current[index + 1].mz) / 2)
            chosen = -1
            while point < stop and mz[point] <= reach:
                traces[point] = -1
                if intensity[point] > 0 and mz[point] < centre - width:
                    fresh = following[kept]
                    fresh.mz, fresh.weight = mz[point], intensity[point]
                    fresh.id, fresh.seen = total, scan
                    traces[point] = total
                    kept, total = kept + 1, total + 1
                elif intensity[point] > 0:
                    if chosen < 0:
                        chosen = point
                    elif mz[point] - mz[chosen] < width / 2:  # one ion, split by the centroider
                        chosen = point if intensity[point] > intensity[chosen] else chosen
                    elif abs(mz[point] - centre) >= abs(mz[chosen] - centre):
                        break  # a resolved neighbour, which starts or joins the next trace
                    else:
                        fresh = following[kept]
                        fresh.mz, fresh.weight = mz[chosen], intensity[chosen]
                        fresh.id, fresh.seen = total, scan
                        traces[chosen] = total
                        kept, total, chosen = kept + 1, total + 1, point
                point += 1
            if index == count:
                break
            trace = current[index]
            if chosen >= 0:
                trace.weight = trace.weight * forgetting[scan] + intensity[chosen]
                trace.mz += (mz[chosen] - centre) * intensity[chosen] / trace.weight
                trace.seen, traces[chosen] = scan, trace.id
            if scan - trace.seen <= max_missing:
                following[kept] = trace
                kept += 1
        current, following, count = following, current, kept
    for index in range(count):
        current[index].seen -= len(offsets) - 1  # the next scans count from 0 again
    return current[:count], total


@kernel
def gather_traces(
    offsets: Ints, traces: Ints, count: int, min_points: int
) -> tuple[Ints, Ints, Ints]:
    """The long enough traces: their offsets, and their points' indices and scans."""
    cursor = np.zeros(count, np.int32)
    for trace in traces:
        if trace >= 0:
            cursor[trace] += 1
    starts = np.empty(len(traces) // min_points + 2, np.int64)
    kept = total = 0
    for trace in range(count):
        size = cursor[trace]
        cursor[trace] = total if size >= min_points else -1
        if size >= min_points:
            starts[kept] = total
            kept, total = kept + 1, total + size
    starts[kept] = total
    points, scans = np.empty(total, np.int32), np.empty(total, np.int32)
    for scan in range(len(offsets) - 1):
        for point in range(offsets[scan], offsets[scan + 1]):
            trace = traces[point]
            if trace >= 0 and cursor[trace] >= 0:
                points[cursor[trace]], scans[cursor[trace]] = point, scan
                cursor[trace] += 1
    return starts[: kept + 1], points, scans
