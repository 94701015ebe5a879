"""Tells an infusion from a chromatographic run, and averages its scans."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.io.points import Pool, gather_ions, resolved_width, scatter_width
from fragrules.io.survey import SAME_RANGE, without_dropouts
from fragrules.model.notes import Notes
from fragrules.model.scans import USUAL_ISOLATION, WIDEST_ISOLATION, Acquisition, Range, Scan, Scans

SHORTEST = 20.0
"""Seconds. Within a shorter excerpt, the ions of a chromatographic run look steady too."""
FEWEST_FOR_A_PEAK = 8
FEWEST_IONS = 5
FEWEST_WINDOWS = 4
FEWEST_TARGETS = 20
RISE = 4.0
"""An ion elutes if it stays at this many times its usual height for two scans."""
MOST_ELUTING = 0.03
WATCHED = 300
SPRAY_CHANGE = 2.0
"""The spray is stable while the total signal is within this factor of its usual level."""
SAME_TARGET = 0.03
SAMPLE = 50


def _heights(scans: Sequence[Scan], mz: Floats, reach: Floats) -> Floats:
    """One row a scan, one column an m/z."""
    rows = []
    for scan in scans:
        summed = np.append(0, np.cumsum(scan.intensity, dtype=np.float64))
        low, high = np.searchsorted(scan.mz, (mz - reach, mz + reach))
        rows.append(summed[high] - summed[low])
    return np.array(rows)


def _steady_and_eluting(scans: list[Scan], sample: int) -> tuple[int, int]:
    """How many of the tall ions are of either kind, in about `sample` pairs of scans."""
    step = max(len(scans) // sample, 1)
    firsts, seconds = scans[:-1:step], scans[1::step]
    filled = [scan for scan in firsts if len(scan.mz)]
    if not filled:
        return 0, 0
    tops = [np.argsort(scan.intensity)[-WATCHED:] for scan in filled]
    tall = [
        s._replace(mz=s.mz[t], intensity=s.intensity[t]) for s, t in zip(filled, tops, strict=True)
    ]
    width = 2 * resolved_width(filled[:: max(len(filled) // 5, 1)])
    pool = Pool.of(tall)
    ions = gather_ions(pool, width)
    if not len(ions.mz):
        return 0, 0
    tallest = np.maximum.reduceat(
        pool.intensity, np.flatnonzero(np.diff(ions.of_point, prepend=-1))
    )
    mz = ions.mz[np.argsort(-tallest)[:WATCHED]]
    first, second = (_heights(own, mz, width * mz) for own in (firsts, seconds))
    usual = np.median(first, axis=0)
    floor = np.median([scan.intensity.min() for scan in filled]) if usual.any() else 0.0
    elutes = np.minimum(first, second).max(axis=0) > RISE * np.maximum(usual, floor)
    return int(np.sum((usual > 0) & ~elutes)), int(elutes.sum())


def _targets_lie_in(survey: list[Scan], ms2: list[Scan]) -> bool:
    """Whether one look at the sample served all the fragment scans that follow it."""
    targets = np.unique(np.round([scan.precursor for scan in ms2 if scan.precursor > 0], 1))
    mz = Pool.of(survey).mz
    if len(ms2) < FEWEST_TARGETS or not len(targets) or len(mz) < FEWEST_IONS:
        return False
    steps = np.diff(targets)
    stepped = (
        len(steps) >= FEWEST_TARGETS and np.mean(np.abs(steps - np.median(steps)) < 0.15) > 0.8
    )
    low, high = np.searchsorted(mz, (targets - USUAL_ISOLATION, targets + USUAL_ISOLATION))
    return bool(stepped or np.mean(high > low) >= 0.5)


def is_infusion(series: dict[Range, list[Scan]], ms2: list[Scan]) -> bool:
    """Either nothing elutes, or the method takes too few scans of a range to see a peak."""
    survey = [scan for own in series.values() for scan in own]
    if not survey or np.ptp([scan.rt for scan in survey + ms2]) < SHORTEST:
        return False
    long = [without_dropouts(own) for own in series.values() if len(own) >= FEWEST_FOR_A_PEAK]
    if not long:
        return len(series) >= FEWEST_WINDOWS or _targets_lie_in(survey, ms2)
    for sample in (16, 400):  # a glance settles most chromatographic runs
        steady, eluting = np.sum([_steady_and_eluting(own, sample) for own in long], axis=0)
        if steady < FEWEST_IONS or eluting > MOST_ELUTING * (steady + eluting):
            return False
    return True


def _stable(scans: list[Scan]) -> list[Scan]:
    """The usual level is that at which most ions arrive, so a long lead-in does not set it."""
    totals = np.array([scan.intensity.sum() for scan in scans], np.float64)
    if len(scans) < 3 or not totals.any():
        return [
            scan for scan, total in zip(scans, totals, strict=True) if total > totals.max() / 10
        ]
    capped = np.minimum(totals, np.sort(totals)[-2] or np.inf)  # nor does one burst
    usual = np.quantile(capped, 0.5, weights=capped, method="inverted_cdf")
    steady = (totals >= usual / SPRAY_CHANGE) & (totals <= usual * SPRAY_CHANGE)
    return [scans[row] for row in np.flatnonzero(steady)]


def _width(scans: Sequence[Scan]) -> float:
    sample = scans[:: max(len(scans) // SAMPLE, 1)]
    return scatter_width(Pool.of(sample), resolved_width(sample))


def averaged(scans: Sequence[Scan], fewest: float = 0.0) -> Scan:
    """The mean spectrum, of the ions that at least `fewest` scans show."""
    if len(scans) == 1:
        return scans[0]
    pool = Pool.of(scans)
    ions = gather_ions(pool, _width(scans))
    seen = np.bincount(np.unique(ions.of_point * len(scans) + pool.scan) // len(scans))
    kept = seen >= fewest
    mobility = scans[0].mobility
    if mobility:
        values = np.concatenate([scan.point_mobilities() for scan in scans])[pool.order]
        points = np.bincount(ions.of_point, values * pool.intensity) / ions.intensity
        mobility = mobility._replace(points=points[kept])
    mean = (ions.intensity[kept] / len(scans)).astype(np.float32)
    return scans[0]._replace(mz=ions.mz[kept], intensity=mean, mobility=mobility)


class _Average(NamedTuple):
    scan: Scan
    covers: Range
    scans: int


def _unconfirmed(averages: list[_Average], source: Ints, mz: Floats) -> Bools:
    """Of ions in one range only: whether a single scan has what one as sensitive lacks."""
    low, high = np.array([own.covers for own in averages]).T
    widths, doubtful = high - low, np.zeros(len(mz), bool)
    for other, width in enumerate(widths):
        edge = SAME_RANGE * width if np.isfinite(width) else 0.0
        inside = (mz > low[other] + edge) & (mz < high[other] - edge)
        doubtful |= inside & (source != other) & (width <= 1.1 * widths[source])
    return np.asarray(doubtful & (np.array([own.scans for own in averages])[source] == 1))


def _joined(averages: list[_Average]) -> Scan:
    """An ion's height comes from the narrowest range that shows it, furthest from the edges."""
    scans = [own.scan for own in averages]
    if len(scans) == 1:
        return scans[0]
    pool = Pool.of(scans)
    ions = gather_ions(pool, _width(scans))
    low, high = np.array([own.covers for own in averages])[pool.scan].T
    margin = np.minimum(pool.mz - low, high - pool.mz).round()
    order = np.lexsort((-pool.intensity, -margin, np.log2(high - low).round(), ions.of_point))
    best = order[np.flatnonzero(np.diff(ions.of_point, prepend=-1))]
    ranges = np.bincount(np.unique(ions.of_point * len(scans) + pool.scan) // len(scans))
    kept = (ranges > 1) | ~_unconfirmed(averages, pool.scan[best], ions.mz)
    mz, best, mobility = ions.mz[kept], best[kept], scans[0].mobility
    if mobility:
        values = np.concatenate([scan.point_mobilities() for scan in scans])[pool.order]
        mobility = mobility._replace(points=values[best])
    starts = np.flatnonzero(np.diff(pool.scan[best], prepend=-1))
    return scans[0]._replace(
        mz=mz,
        intensity=pool.intensity[best].astype(np.float32),
        mobility=mobility,
        parts=tuple((float(mz[row]), scans[pool.scan[best[row]]].name) for row in starts),
    )


def _survey(series: dict[Range, list[Scan]], notes: Notes) -> list[Scan]:
    averages = []
    for covers, scans in series.items():
        if stable := _stable(scans):
            averages.append(
                _Average(averaged(stable, max(len(stable) / 2, 2)), covers, len(stable))
            )
    if not averages:
        return []
    survey = _joined(averages)
    used, taken = sum(own.scans for own in averages), sum(map(len, series.values()))
    ranges = f" of {len(averages)} ranges" if len(averages) > 1 else ""
    repeat = "; peaks that do not repeat are dropped" if used > 1 else ""
    notes.info.append(f"averaged {used} MS1 scans{ranges} into one spectrum{repeat}")
    if used < taken:
        notes.info.append(f"skipped {taken - used} MS1 scans outside the stable spray")
    return [survey]


def _with_windows(ms2: list[Scan], notes: Notes) -> list[Scan]:
    """Steps that state no width are taken to meet; other windows to have the usual width."""
    silent = [scan for scan in ms2 if scan.high <= scan.low]
    if not silent:
        return ms2
    steps, half = np.diff(np.unique(np.round([scan.low for scan in silent], 2))), USUAL_ISOLATION
    if len(steps) >= FEWEST_TARGETS and np.ptp(steps) < 0.1 * steps.mean():
        half = float(steps.mean()) / 2
    notes.info.append(f"{len(silent)} MS2 scans state no isolation window; ±{half:.2g} is assumed")
    return [s if s.high > s.low else s._replace(low=s.low - half, high=s.low + half) for s in ms2]


def _fragment_spectra(ms2: list[Scan], notes: Notes) -> list[Scan]:
    """One mean spectrum for each window, method and energy. Those of one window share its ends."""
    isolating = _with_windows([scan for scan in ms2 if scan.precursor > 0], notes)
    if left := len(ms2) - len(isolating):
        notes.warnings.append(
            f"skipped {left} all-ion scans: in an infusion nothing ties their ions to a precursor"
        )
    series: dict[object, list[Scan]] = defaultdict(list)
    window = (-1.0, -1.0)
    for scan in sorted(isolating, key=lambda scan: (round(scan.high - scan.low, 1), scan.low)):
        if max(abs(scan.low - window[0]), abs(scan.high - window[1])) > SAME_TARGET:
            window = scan.low, scan.high
        own = scan._replace(low=window[0], high=window[1])
        series[window, scan.method, scan.analyser, round(scan.energy)].append(own)
    stable = [own for own in map(_stable, series.values()) if own]
    if left := len(isolating) - sum(map(len, stable)):
        notes.info.append(f"skipped {left} MS2 scans that are empty or outside the stable spray")
    if len(stable) < sum(map(len, stable)):
        notes.info.append(f"averaged {sum(map(len, stable))} MS2 scans into {len(stable)} spectra")
    if wide := sum(own[0].high - own[0].low > WIDEST_ISOLATION for own in stable):
        notes.warnings.append(
            f"{wide} isolation windows are wider than {WIDEST_ISOLATION:g} m/z; in an infusion "
            "their fragments may be those of any precursor within"
        )
    return [averaged(own, len(own) / 2) for own in stable]


def infusion(
    series: dict[Range, list[Scan]], ms2: list[Scan], polarity: int, notes: Notes
) -> Acquisition:
    survey = Scans.of(_survey(series, notes))
    longest = max(series.values(), key=len, default=[])
    return Acquisition(
        polarity,
        "infusion",
        survey,
        dependent=_fragment_spectra(ms2, notes),
        notes=notes,
        unaveraged=Scans.of(longest[max(len(longest) // 2 - SAMPLE, 0) :][: 2 * SAMPLE]),
    )
