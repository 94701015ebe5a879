"""Reads the mass spectra of an mzML or mzXML file as centroided scans."""

import math
import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pyopenms

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.openms import NO_LEVEL, load_experiment
from fragrules.model.evidence import Notes
from fragrules.model.scans import WIDEST_ISOLATION, Scan

_POLARITY = {pyopenms.IonSource.Polarity.POSITIVE: 1, pyopenms.IonSource.Polarity.NEGATIVE: -1}
_FUNCTION = re.compile(r"function=(\d+)")
_TARGET = "isolation window target m/z"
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


def _energy(*holders: Any) -> float:
    for holder in holders:
        if holder.metaValueExists("collision energy"):
            try:
                return abs(float(holder.getMetaValue("collision energy")))
            except (TypeError, ValueError):
                continue
    return 0.0


def _scan(spectrum: Any, level: int) -> Scan:
    name = spectrum.getNativeID()
    points = spectrum.peaks_struct()
    function = _FUNCTION.match(name)
    precursor = low = high = 0.0
    if precursors := spectrum.getPrecursors():
        first = precursors[0]
        precursor = first.getMZ()
        # mzML counts the offsets from the window's target, which need not be the selected ion.
        centre = float(first.getMetaValue(_TARGET)) if first.metaValueExists(_TARGET) else precursor
        low = centre - first.getIsolationWindowLowerOffset()
        high = centre + first.getIsolationWindowUpperOffset()
        precursor = centre if high - low > WIDEST_ISOLATION else precursor
        energy = _energy(first, spectrum) or abs(first.getActivationEnergy())
    else:
        energy = _energy(spectrum)
    return Scan(
        spectrum.getRT(),
        level,
        _POLARITY.get(spectrum.getInstrumentSettings().getPolarity(), 0),
        points["mz"],
        points["intensity"],
        precursor,
        low,
        high,
        energy,
        int(function[1]) if function else 0,
        name,
    )


def _reason_to_skip(spectrum: Any, level: int) -> str | None:
    if level == NO_LEVEL:
        return "scans without an MS level"
    if level == 0 or spectrum.metaValueExists("lowest observed wavelength"):
        return "UV spectra"
    return f"MS{level} scans" if level > 2 else None


def read_scans(path: Path, notes: Notes) -> list[Scan]:
    """The MS1 and MS2 scans in time order. What is skipped or changed goes into `notes`.

    Their points are views, so one scan keeps the whole file in memory.
    """
    experiment = load_experiment(path)
    scans: list[Scan] = []
    skipped: Counter[str] = Counter()
    doubtful: dict[object, list[int]] = defaultdict(list)
    for spectrum in experiment.iter_spectrum_views():
        level = spectrum.getMSLevel()
        if reason := _reason_to_skip(spectrum, level):
            skipped[reason] += 1
            continue
        if level == 1 and (spectrum.containsIMData() or spectrum.getDriftTime() != -1):
            cause = "ion mobility data are not supported; convert with the mobility scans summed"
            raise InputError(path, cause, code="unsupported")
        scan = _scan(spectrum, level)
        if not math.isfinite(scan.mz.sum() + scan.intensity.sum() + scan.rt):
            raise InputError(path, f'the scan "{scan.name}" holds a value that is not a number')
        stated = spectrum.getType()
        if len(scan.mz) and stated != pyopenms.SpectrumSettings.SpectrumType.CENTROID:
            doubtful[level, stated].append(len(scans))
        scans.append(scan)
    if not scans:
        traces = experiment.getNrChromatograms()
        hint = f", only {traces} chromatograms; for SRM use fragrules targeted" if traces else ""
        raise InputError(path, f"it holds no MS1 or MS2 scans{hint}")
    _centroid_profiles(scans, doubtful, notes)
    notes.info += [f"skipped {count} {what}" for what, count in sorted(skipped.items())]
    return sorted(scans, key=lambda scan: scan.rt)
