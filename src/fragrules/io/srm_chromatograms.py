"""Reads the SRM chromatograms of an mzML file."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io import mzml_terms as term
from fragrules.io.formats import detect_format
from fragrules.io.mzml_forms import array_form, energy_marks, polarity_of, precursor_form
from fragrules.io.mzml_terms import Head
from fragrules.io.scan_header import lenient_number, number
from fragrules.io.xml_records import Record, read_records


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


def _trace(head: Head, record: Record, name: str) -> SrmTrace | None:
    form = record.form
    ions = [precursor_form(head, form.find(part)) for part in ("precursor", "product")]
    q1, q3 = (number(record.text(ion.target)) or number(record.text(ion.selected)) for ion in ions)
    if not (q1 > 0 and q3 > 0):
        return None
    time, height = (array_form(head, form, key) for key in (term.TIME_ARRAY, term.INTENSITY_ARRAY))
    times, values = (np.array(own.read(record) if own else (), float) for own in (time, height))
    if len(times) != len(values):
        raise ValueError("its arrays have different lengths")
    if not (np.isfinite(times).all() and np.isfinite(values).all()):
        raise ValueError("it has values that are no numbers")
    times *= term.seconds_per_unit(time.terms[term.TIME_ARRAY]) if time else 1
    times, firsts = np.unique(times, return_index=True)
    # ProteoWizard starts the id of a negative trace with a minus.
    sign = polarity_of(head.terms(*form.iter())) or (-1 if name.startswith("- ") else 0)
    marks = energy_marks(head.terms(form.find("precursor/activation")))
    energy = next(filter(None, (abs(lenient_number(record.text(mark))) for mark in marks)), None)
    return SrmTrace(name, q1, q3, times, np.maximum(values[firsts], 0), sign, energy)


def read_srm_traces(path: Path) -> tuple[list[SrmTrace], int]:
    """The chromatograms that have both a precursor and a product, and the number of others."""
    kind = detect_format(path)
    if kind not in ("mzml", "mzxml"):
        raise InputError(path, "mzML is needed here", code="wrong-format")
    found, head = [], None
    for record in read_records(path) if kind == "mzml" else ():
        if record.form.tag == "chromatogram":
            name = record.text(record.form.get("id", ""))
            try:
                head = head or Head(record.document)
                found.append(_trace(head, record, name))
            except ValueError as error:
                cause = f'the chromatogram "{name}" cannot be read: {error}'
                raise InputError(path, cause) from None
    traces = [trace for trace in found if trace]
    if not traces:
        cause = (
            "the file has no SRM chromatograms; if it holds SRM scans as spectra, "
            "convert it again without msconvert's --srmAsSpectra"
        )
        raise InputError(path, cause, code="wrong-format")
    return traces, len(found) - len(traces)
