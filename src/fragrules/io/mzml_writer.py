"""Writes centroided scans as mzML."""

from collections.abc import Iterable
from pathlib import Path

import pyopenms

from fragrules.model.scans import Scan


def write_mzml(scans: Iterable[Scan], path: Path) -> None:
    experiment = pyopenms.MSExperiment()
    polarities = {1: pyopenms.IonSource.Polarity.POSITIVE, -1: pyopenms.IonSource.Polarity.NEGATIVE}
    for number, scan in enumerate(scans, 1):
        spectrum = pyopenms.MSSpectrum()
        spectrum.setRT(scan.rt)
        spectrum.setMSLevel(scan.level)
        spectrum.setType(pyopenms.SpectrumSettings.SpectrumType.CENTROID)
        function = f"function={scan.function} process=0 " if scan.function else ""
        spectrum.setNativeID(f"{function}scan={number}")
        if scan.polarity:
            instrument = pyopenms.InstrumentSettings()
            instrument.setPolarity(polarities[scan.polarity])
            spectrum.setInstrumentSettings(instrument)
        if scan.level > 1 or scan.energy:
            precursor = pyopenms.Precursor()
            precursor.setMZ(scan.precursor)
            if scan.high > scan.low:
                precursor.setIsolationWindowLowerOffset(scan.precursor - scan.low)
                precursor.setIsolationWindowUpperOffset(scan.high - scan.precursor)
            precursor.setMetaValue("collision energy", float(scan.energy))
            spectrum.setPrecursors([precursor])
        spectrum.set_peaks((scan.mz, scan.intensity))
        experiment.addSpectrum(spectrum)
    pyopenms.MzMLFile().store(str(path), experiment)
