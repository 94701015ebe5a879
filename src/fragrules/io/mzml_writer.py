"""Writes centroided scans as mzML."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyopenms

from fragrules.io.plain_paths import needs_plain_copy, plain_folder
from fragrules.io.scan_header import KIND_OF_MODE, METHODS_AS_TEXT, POLARITY, TARGET, UNITS
from fragrules.model.scans import INVERSE_K0, Mobility, Scan


def _key_of(value: object, mapping: dict[Any, Any]) -> Any:
    return next(key for key, own in mapping.items() if own == value)


def _settings(scan: Scan) -> Any:
    settings = pyopenms.InstrumentSettings()
    if scan.polarity:
        settings.setPolarity(_key_of(scan.polarity, POLARITY))
    if scan.kind:
        settings.setScanMode(_key_of(scan.kind, KIND_OF_MODE))
    if scan.covers:
        window = pyopenms.ScanWindow()
        window.begin, window.end = scan.covers
        settings.setScanWindows([window])
    return settings


def _precursor(scan: Scan) -> Any:
    precursor = pyopenms.Precursor()
    precursor.setMZ(scan.precursor)
    precursor.setCharge(scan.charge)
    if scan.high > scan.low:
        target = (scan.low + scan.high) / 2
        if abs(target - scan.precursor) > 1e-6:
            precursor.setMetaValue(TARGET, target)
        precursor.setIsolationWindowLowerOffset(target - scan.low)
        precursor.setIsolationWindowUpperOffset(scan.high - target)
    precursor.setMetaValue("collision energy", float(scan.energy))
    if scan.method and hasattr(pyopenms.Precursor.ActivationMethod, scan.method):
        precursor.setActivationMethods({getattr(pyopenms.Precursor.ActivationMethod, scan.method)})
    elif scan.method:
        precursor.setMetaValue(_key_of(scan.method, METHODS_AS_TEXT), "")
    return precursor


def _set_mobility(spectrum: Any, mobility: Mobility) -> None:
    if mobility.points is None:
        acquisitions = pyopenms.AcquisitionInfo()
        acquisitions.push_back(pyopenms.Acquisition())  # OpenMS writes a mobility only beside one
        spectrum.setAcquisitionInfo(acquisitions)
        spectrum.setDriftTime(mobility.value)
        spectrum.setDriftTimeUnit(_key_of(mobility.unit, UNITS))
        return
    array = pyopenms.FloatDataArray()
    kind = (
        "inverse reduced ion mobility" if mobility.unit == INVERSE_K0 else "ion mobility drift time"
    )
    array.setName(f"mean {kind} array")
    array.set_data(np.ascontiguousarray(mobility.points, np.float32))
    spectrum.setFloatDataArrays([array])


def write_mzml(scans: Iterable[Scan], path: Path) -> None:
    experiment = pyopenms.MSExperiment()
    for number, scan in enumerate(scans, 1):
        spectrum = pyopenms.MSSpectrum()
        spectrum.setRT(scan.rt)
        spectrum.setMSLevel(scan.level)
        spectrum.setType(pyopenms.SpectrumSettings.SpectrumType.CENTROID)
        function = f"function={scan.function} process=0 " if scan.function else ""
        spectrum.setNativeID(f"{function}scan={number}")
        spectrum.setInstrumentSettings(_settings(scan))
        if scan.level > 1 or scan.energy:
            spectrum.setPrecursors([_precursor(scan)])
        spectrum.set_peaks((scan.mz, scan.intensity))
        if scan.mobility:
            _set_mobility(spectrum, scan.mobility)
        experiment.addSpectrum(spectrum)
    if not needs_plain_copy(path):
        pyopenms.MzMLFile().store(str(path), experiment)
        return
    with plain_folder() as folder:
        draft = Path(folder, "run" + "".join(filter(str.isascii, Path(path).suffixes)))
        pyopenms.MzMLFile().store(str(draft), experiment)
        shutil.copyfile(draft, path)
