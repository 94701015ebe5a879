"""Reads the spectra of an mzML file, one at a time."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from fragrules.base.errors import InputError
from fragrules.io.mzml_forms import SpectrumForm, spectrum_form
from fragrules.io.mzml_terms import Head
from fragrules.io.scan_header import (
    CHROMATOGRAMS,
    SRM,
    Stated,
    isolation,
    lenient_number,
    number,
    reason_to_skip,
)
from fragrules.io.xml_records import MOST_FORMS, Record, read_records
from fragrules.model.scans import INVERSE_K0, NO_TIME, SIM, Mobility


def _mobility(form: SpectrumForm, record: Record) -> Mobility | None:
    if not (form.mobility_unit or form.mobilities or form.ccs):
        return None
    value, ccs = number(record.text(form.mobility), math.nan), number(record.text(form.ccs))
    if form.mobilities:
        points = form.mobilities.read(record).astype(np.float32)
        return Mobility(form.mobilities_unit, value, ccs, points)
    return Mobility(form.mobility_unit or INVERSE_K0, value, ccs)


def _stated(form: SpectrumForm, record: Record, level: int) -> Stated:
    text = record.text
    kind = form.kind
    if level == 1 and kind not in (SIM, SRM) and not form.names_an_ion:
        kind = ""  # LECO calls the survey a precursor-ion spectrum, but names no ion
    time = text(form.time)
    energies = (lenient_number(text(mark)) for mark in form.energies)
    return Stated(
        name=text(form.name),
        rt=number(time) * form.seconds_per_unit if time else NO_TIME,
        level=level,
        polarity=form.polarity,
        mz=form.mz.read(record) if form.mz else np.empty(0),
        intensity=form.intensity.read(record) if form.intensity else np.empty(0),
        isolations=[isolation(*map(number, map(text, own))) for own in form.precursors],
        energy=next(filter(None, energies), 0.0),
        methods=form.methods,
        kind=kind,
        covers=form.covers and (number(text(form.covers[0])), number(text(form.covers[1]))),
        filter_line=text(form.filter_line),
        mobility=_mobility(form, record),
        analyser=form.analyser,
        shape=form.shape,
    )


def mzml_spectra(path: Path, skipped: Counter[str]) -> Iterator[Stated]:
    """Those of MS1 and MS2. The others, and chromatograms, are counted in `skipped`."""
    head = None
    forms: dict[Element, SpectrumForm] = {}
    for record in read_records(path):
        if record.form.tag != "spectrum":
            skipped[CHROMATOGRAMS] += 1
            continue
        if len(forms) > MOST_FORMS:
            forms.clear()
        try:
            head = head or Head(record.document)
            if not (form := forms.get(record.form)):
                form = forms[record.form] = spectrum_form(head, record)
            level = record.text(form.level).strip()
            if reason := "UV spectra" if form.is_light else reason_to_skip(level):
                skipped[reason] += 1
            else:
                yield _stated(form, record, int(level))
        except ValueError as error:
            name = record.text(record.form.get("id", ""))
            raise InputError(path, f'the scan "{name}" cannot be read: {error}') from None
