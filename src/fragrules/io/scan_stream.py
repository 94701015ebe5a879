"""Checks and centroids the scans of a run as they are read, so that no profile is held for long."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from fragrules.base.arrays import Bools, Ints
from fragrules.base.errors import InputError
from fragrules.io.centroids import centroids, looks_like_profile
from fragrules.io.formats import detect_format
from fragrules.io.mzml import mzml_spectra
from fragrules.io.mzxml import mzxml_spectra
from fragrules.io.read_ahead import NotReadAhead, scans_read_ahead
from fragrules.io.scan_header import CENTROID, CHROMATOGRAMS, SRM, stated_scans
from fragrules.model.notes import Notes
from fragrules.model.scans import SIM, Scan

MAX_MZ = 1e6
POINTS_TO_JUDGE = 2_000_000
"""So many of a series' first points decide whether it is profile."""
_PROFILE_SAMPLE = 25


def _point_mobilities(scan: Scan) -> np.ndarray | None:
    return scan.mobility.points if scan.mobility else None


def _with_points(scan: Scan, rows: Ints | Bools) -> Scan:
    mobility = scan.mobility
    if mobility and mobility.points is not None:
        mobility = mobility._replace(points=mobility.points[rows])
    return scan._replace(mz=scan.mz[rows], intensity=scan.intensity[rows], mobility=mobility)


def _is_sound(scan: Scan) -> bool:
    """The usual case, at little cost. An m/z that is not a number does not rise."""
    mz = scan.mz
    return (
        len(mz) == len(scan.intensity) == np.count_nonzero(mz[1:] > mz[:-1]) + 1
        and 0 < mz[0] <= mz[-1] < MAX_MZ
        and 0 <= scan.precursor < MAX_MZ
        and math.isfinite(scan.rt + scan.low + scan.high)
        and np.count_nonzero(np.isfinite(scan.intensity)) == len(mz)
        and _point_mobilities(scan) is None
    )


def _checked(scan: Scan, path: Path) -> Scan:
    """With its points by rising m/z."""

    def refusal(cause: str) -> InputError:
        return InputError(path, f'the scan "{scan.name}" {cause}')

    mobilities = _point_mobilities(scan)
    if any(own is not None and len(own) != len(scan.mz) for own in (scan.intensity, mobilities)):
        raise refusal("has arrays of different lengths")
    if not math.isfinite(scan.mz.sum() + scan.intensity.sum() + scan.rt + scan.low + scan.high):
        raise refusal("holds a value that is not a number")
    if (scan.mz[1:] < scan.mz[:-1]).any():
        scan = _with_points(scan, np.argsort(scan.mz, kind="stable"))
    if len(scan.mz) and scan.mz[0] <= 0:  # some converters pad with points of no height
        scan = _with_points(scan, (scan.mz > 0) | (scan.intensity > 0))
    for mz in (scan.precursor or 1, *((scan.mz[0], scan.mz[-1]) if len(scan.mz) else ())):
        if not 0 < mz < MAX_MZ:
            raise refusal(f"holds the impossible m/z {mz:g}")
    return scan


def _single_points(scan: Scan) -> Scan:
    """A point that is written twice counts once; other points of one m/z add up."""
    is_new = scan.mz[1:] != scan.mz[:-1]
    if is_new.all() or _point_mobilities(scan) is not None:
        return scan
    scan = _with_points(scan, np.append(True, is_new | (np.diff(scan.intensity) != 0)))
    starts = np.flatnonzero(np.diff(scan.mz, prepend=0))
    return scan._replace(mz=scan.mz[starts], intensity=np.add.reduceat(scan.intensity, starts))


class _Series:
    """Like scans that do not say "centroid". Converters mislabel those, so the points decide."""

    def __init__(self) -> None:
        self.waiting: list[tuple[int, Scan]] = []
        self.points = self.centroided = 0
        self.is_profile: bool | None = None

    def add(self, place: int, scan: Scan) -> list[tuple[int, Scan]]:
        """Returns the scans that are now settled."""
        self.waiting.append((place, scan))
        self.points += len(scan.mz)
        return self.settled() if self.points >= POINTS_TO_JUDGE else []

    def settled(self) -> list[tuple[int, Scan]]:
        ready, self.waiting = self.waiting, []
        if self.is_profile is None:
            sample = [scan for _, scan in ready[:: max(len(ready) // _PROFILE_SAMPLE, 1)]]
            votes = sum(looks_like_profile(scan.mz, scan.intensity) for scan in sample)
            self.is_profile = 2 * votes >= len(sample)
        if self.is_profile:
            self.centroided += len(ready)
            for row, (place, scan) in enumerate(ready):
                mz, intensity = centroids(scan.mz, scan.intensity)
                ready[row] = place, scan._replace(mz=mz, intensity=intensity)
        return ready


def _nothing_to_use(path: Path, skipped: Counter[str], chromatograms: int) -> InputError:
    if skipped[f"{SRM} scans"]:
        cause = (
            "it holds SRM scans stored as spectra; convert it again without msconvert's "
            "--srmAsSpectra, and use fragrules targeted"
        )
        return InputError(path, cause, code="wrong-format")
    held = [f"{count} {what}" for what, count in sorted(skipped.items())]
    held += [f"{chromatograms} chromatograms; for SRM use fragrules targeted"] * (
        chromatograms > 0 and not held
    )
    only = f", only {' and '.join(held)}" if held else ""
    return InputError(path, f"it holds no MS1 or MS2 scans that the rules describe{only}")


def stream_scans(path: Path, notes: Notes) -> Iterator[tuple[int, Scan]]:
    """The MS1 and MS2 scans, each with its place in the file, and not always in that order.

    What is skipped or changed goes into `notes` at the end.
    """
    read = {"mzml": mzml_spectra, "mzxml": mzxml_spectra}.get(detect_format(path))
    if not read:
        raise InputError(path, "mzML or mzXML is needed here", code="wrong-format")
    skipped: Counter[str] = Counter()
    doubtful: dict[object, _Series] = defaultdict(_Series)
    place = doubled = multiplexed = 0
    for stated in read(path, skipped):
        scans = stated_scans(stated)
        if scans[0].kind not in ("", SIM):
            skipped[f"{scans[0].kind} scans"] += 1
            continue
        multiplexed += len(scans) > 1
        for scan in scans:
            place += 1
            if not _is_sound(scan):
                checked = _checked(scan, path)
                scan = _single_points(checked)
                doubled += scan is not checked
            if stated.shape == CENTROID or not len(scan.mz) or _point_mobilities(scan) is not None:
                yield place, scan
            else:
                yield from doubtful[scan.level, stated.shape, scan.analyser].add(place, scan)
    for series in doubtful.values():
        yield from series.settled()
    chromatograms = skipped.pop(CHROMATOGRAMS, 0)
    if not place:
        raise _nothing_to_use(path, skipped, chromatograms)
    if centroided := sum(series.centroided for series in doubtful.values()):
        notes.info.append(f"centroided {centroided} profile scans")
    notes.info += [f"skipped {count} {what}" for what, count in sorted(skipped.items())]
    if doubled:
        notes.info.append(f"merged points of equal m/z in {doubled} scans")
    if multiplexed:
        notes.warnings.append(
            f"{multiplexed} MS2 scans isolate several precursors at once; each precursor counts "
            "as a scan of its own, and gets the fragments of all"
        )


def read_scans(path: Path, notes: Notes, see: Callable[[Scan], None] | None = None) -> list[Scan]:
    """The MS1 and MS2 scans in time order. `see` is shown the scans as they are read."""

    def in_order(stream: Iterator[tuple[int, Scan]]) -> list[Scan]:
        placed = []
        for place, scan in stream:
            placed.append((scan.rt, place, scan))
            if see:
                see(scan)
        return [scan for *_, scan in sorted(placed)]

    with suppress(NotReadAhead):
        return in_order(scans_read_ahead(path, notes))
    return in_order(stream_scans(path, notes))
