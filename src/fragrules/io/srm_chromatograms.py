"""Reads the SRM chromatograms of an mzML file."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.openms import load_experiment
from fragrules.io.scan_header import collision_energy
from fragrules.io.xml_tags import chromatogram_polarities


@dataclass(frozen=True)
class SrmTrace:
    name: str
    q1: float
    q3: float
    seconds: Floats
    """Strictly rising."""
    intensity: Floats
    polarity: int = 0
    """1, -1, or 0 where the file does not say."""
    energy: float | None = None


def read_srm_traces(path: Path) -> tuple[list[SrmTrace], int]:
    """The chromatograms that have both a precursor and a product, and the number of others."""
    chromatograms = load_experiment(path).getChromatograms()
    traces, signs = [], chromatogram_polarities(path)
    for chromatogram in chromatograms:
        q1, q3 = chromatogram.getPrecursor().getMZ(), chromatogram.getProduct().getMZ()
        if q1 <= 0 or q3 <= 0:
            continue
        name = str(chromatogram.getNativeID())
        times, values = (np.array(array, np.float64) for array in chromatogram.get_peaks())
        if not (np.isfinite(times).all() and np.isfinite(values).all()):
            raise InputError(path, f'the chromatogram "{name}" has values that are no numbers')
        times, firsts = np.unique(times, return_index=True)
        # ProteoWizard starts the id of a negative trace with a minus.
        sign = signs.get(name, -1 if name.startswith("- ") else 0)
        energy = collision_energy(chromatogram.getPrecursor()) or None
        traces.append(SrmTrace(name, q1, q3, times, np.maximum(values[firsts], 0), sign, energy))
    if not traces:
        cause = (
            "the file has no SRM chromatograms; if it holds SRM scans as spectra, "
            "convert it again without msconvert's --srmAsSpectra"
        )
        raise InputError(path, cause, code="wrong-format")
    return traces, len(chromatograms) - len(traces)
