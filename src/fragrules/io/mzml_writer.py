"""Writes centroided scans as mzML."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyopenms

from fragrules.io.plain_paths import needs_plain_copy, plain_folder
from fragrules.io.scan_header import SRM
from fragrules.model.scans import DRIFT_TIME, FAIMS, INVERSE_K0, SIM, Mobility, Scan

_SIGNS = pyopenms.IonSource.Polarity
# Older releases keep this outside its class.
_MODES = getattr(pyopenms.InstrumentSettings, "ScanMode", None) or pyopenms.ScanMode
_POLARITIES = {1: _SIGNS.POSITIVE, -1: _SIGNS.NEGATIVE}
_KINDS = {
    SIM: _MODES.SIM, SRM: _MODES.SRM, "precursor-ion": _MODES.PRECURSOR,
    "neutral-loss": _MODES.CNL, "neutral-gain": _MODES.CNG,
}  # fmt: skip
_UNITS = {
    INVERSE_K0: pyopenms.DriftTimeUnit.VSSC, DRIFT_TIME: pyopenms.DriftTimeUnit.MILLISECOND,
    FAIMS: pyopenms.DriftTimeUnit.FAIMS_COMPENSATION_VOLTAGE,
}  # fmt: skip
_METHODS = {
    "CID": "collision-induced dissociation", "HCD": "beam-type collision-induced dissociation",
    "ECD": "electron capture dissociation", "ETD": "electron transfer dissociation",
    "EAD": "electron activated dissociation", "UVPD": "ultraviolet photodissociation",
}  # fmt: skip


def _settings(scan: Scan) -> Any:
    settings = pyopenms.InstrumentSettings()
    if scan.polarity:
        settings.setPolarity(_POLARITIES[scan.polarity])
    if scan.kind:
        settings.setScanMode(_KINDS[scan.kind])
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
            precursor.setMetaValue("isolation window target m/z", target)
        precursor.setIsolationWindowLowerOffset(target - scan.low)
        precursor.setIsolationWindowUpperOffset(scan.high - target)
    precursor.setMetaValue("collision energy", float(scan.energy))
    if scan.method:  # by the term's name, since the constants of pyopenms 3.3 name other methods
        precursor.setMetaValue(_METHODS[scan.method], "")
    return precursor


def _set_mobility(spectrum: Any, mobility: Mobility) -> None:
    if mobility.points is None:
        acquisitions = pyopenms.AcquisitionInfo()
        acquisitions.push_back(pyopenms.Acquisition())  # OpenMS writes a mobility only beside one
        spectrum.setAcquisitionInfo(acquisitions)
        spectrum.setDriftTime(mobility.value)
        spectrum.setDriftTimeUnit(_UNITS[mobility.unit])
        return
    array = pyopenms.FloatDataArray()
    kind = (
        "inverse reduced ion mobility" if mobility.unit == INVERSE_K0 else "ion mobility drift time"
    )
    array.setName(f"mean {kind} array")
    array.set_data(np.ascontiguousarray(mobility.points, np.float32))
    spectrum.setFloatDataArrays([array])


def write_mzml(scans: Iterable[Scan], path: Path) -> None:
    if not hasattr(pyopenms.LogConfigHandler, "getInstance"):
        pyopenms.LogConfigHandler().setLogLevel("WARNING")  # these releases print what they store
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
