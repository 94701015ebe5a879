"""Reads the mass spectra of an mzML or mzXML file as centroided scans."""

import math
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pyopenms

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import InputError
from fragrules.io.formats import detect_format
from fragrules.io.openms import NO_LEVEL, load_experiment
from fragrules.io.scan_header import SRM, stated_scans
from fragrules.io.xml_tags import mzxml_scan_attributes, trap_configurations
from fragrules.model.evidence import Notes
from fragrules.model.scans import SIM, Scan

MAX_MZ = 1e6

_CENTROID = pyopenms.SpectrumSettings.SpectrumType.CENTROID
_PROFILE_SAMPLE = 25
_WIDEST_PROFILE_STEP = 0.2


def _looks_like_profile(mz: Floats, intensity: Floats) -> bool:
    """In a profile, the base peak has tall neighbours at equal, small steps."""
    top = int(np.argmax(intensity))
    if not 0 < top < len(mz) - 1:
        return False
    near, far = sorted(np.diff(mz[top - 1 : top + 2]))
    tall = min(intensity[top - 1], intensity[top + 1]) > 0.05 * intensity[top]
    return bool(tall and far < min(_WIDEST_PROFILE_STEP, 1.5 * near))


def _centroided(scan: Scan, picker: Any) -> Scan:
    profile, picked = pyopenms.MSSpectrum(), pyopenms.MSSpectrum()
    profile.set_peaks((scan.mz, scan.intensity))
    picker.pick(profile, picked)
    mz, intensity = picked.get_peaks()
    return scan._replace(mz=mz, intensity=intensity)


def _centroid_profiles(scans: list[Scan], doubtful: dict[object, list[int]], notes: Notes) -> None:
    """Converters mislabel centroids as profile, so the points themselves decide."""
    count = 0
    for rows in doubtful.values():
        sample = [scans[row] for row in rows[:: max(len(rows) // _PROFILE_SAMPLE, 1)]]
        if 2 * sum(_looks_like_profile(s.mz, s.intensity) for s in sample) >= len(sample):
            count += len(rows)
            picker = pyopenms.PeakPickerHiRes()
            for row in rows:
                scans[row] = _centroided(scans[row], picker)
    if count:
        notes.info.append(f"centroided {count} profile scans")


def _reason_to_skip(spectrum: Any, level: int) -> str | None:
    if level == NO_LEVEL:
        return "scans without an MS level"
    if level == 0 or spectrum.metaValueExists("lowest observed wavelength"):
        return "UV spectra"
    return f"MS{level} scans" if level > 2 else None


def _with_points(scan: Scan, rows: Ints | Bools) -> Scan:
    mobility = scan.mobility
    if mobility and mobility.points is not None:
        mobility = mobility._replace(points=mobility.points[rows])
    return scan._replace(mz=scan.mz[rows], intensity=scan.intensity[rows], mobility=mobility)


def _checked(scan: Scan, path: Path) -> Scan:
    """OpenMS has sorted the points by m/z."""
    if not math.isfinite(scan.mz.sum() + scan.intensity.sum() + scan.rt + scan.low + scan.high):
        raise InputError(path, f'the scan "{scan.name}" holds a value that is not a number')
    if len(scan.mz) and scan.mz[0] <= 0:  # some converters pad with points of no height
        scan = _with_points(scan, (scan.mz > 0) | (scan.intensity > 0))
    for mz in (scan.precursor or 1, *((scan.mz[0], scan.mz[-1]) if len(scan.mz) else ())):
        if not 0 < mz < MAX_MZ:
            raise InputError(path, f'the scan "{scan.name}" holds the impossible m/z {mz:g}')
    return scan


def _single_points(scan: Scan) -> Scan:
    """A point that is written twice counts once; other points of one m/z add up."""
    is_new = scan.mz[1:] != scan.mz[:-1]
    if is_new.all() or (scan.mobility and scan.mobility.points is not None):
        return scan
    scan = _with_points(scan, np.append(True, is_new | (np.diff(scan.intensity) != 0)))
    starts = np.flatnonzero(np.diff(scan.mz, prepend=0))
    return scan._replace(mz=scan.mz[starts], intensity=np.add.reduceat(scan.intensity, starts))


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


def read_scans(path: Path, notes: Notes) -> list[Scan]:
    """The MS1 and MS2 scans in time order. What is skipped or changed goes into `notes`.

    Their points are views, so one scan keeps the whole file in memory.
    """
    experiment, is_mzml = load_experiment(path), detect_format(path) == "mzml"
    attributes = {} if is_mzml else mzxml_scan_attributes(path)
    traps = trap_configurations(path) if is_mzml else {}
    traps = traps if any(traps.values()) else {}
    scans: list[Scan] = []
    skipped: Counter[str] = Counter()
    doubtful: dict[object, list[int]] = defaultdict(list)
    doubled = multiplexed = 0
    for spectrum in experiment.iter_spectrum_views():
        level = spectrum.getMSLevel()
        if reason := _reason_to_skip(spectrum, level):
            skipped[reason] += 1
            continue
        stated = stated_scans(spectrum, level, attributes, traps)
        if stated[0].kind not in ("", SIM):
            skipped[f"{stated[0].kind} scans"] += 1
            continue
        multiplexed += len(stated) > 1
        shape = spectrum.getType()
        for scan in stated:
            scan = _checked(scan, path)
            scans.append(_single_points(scan))
            doubled += scans[-1] is not scan
            is_frame = scan.mobility and scan.mobility.points is not None
            if len(scan.mz) and shape != _CENTROID and not is_frame:
                doubtful[level, shape, scan.analyser].append(len(scans) - 1)
    if not scans:
        raise _nothing_to_use(path, skipped, experiment.getNrChromatograms())
    _centroid_profiles(scans, doubtful, notes)
    notes.info += [f"skipped {count} {what}" for what, count in sorted(skipped.items())]
    if doubled:
        notes.info.append(f"merged points of equal m/z in {doubled} scans")
    if multiplexed:
        notes.warnings.append(
            f"{multiplexed} MS2 scans isolate several precursors at once; each precursor counts "
            "as a scan of its own, and gets the fragments of all"
        )
    return sorted(scans, key=lambda scan: scan.rt)
