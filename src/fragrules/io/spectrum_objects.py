"""Spectra in memory: dictionaries, and those of matchms, pyteomics and pyopenms.

They are known by their shape, so that none of these packages has to be installed.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import ArgumentError, FragrulesError, InputError
from fragrules.base.held import is_frame
from fragrules.io.ion_statements import MODE_KEYS, sign_of_mode
from fragrules.io.spectra import HIGHEST_MZ, Header, SpectrumList, number
from fragrules.io.spectrum_fields import (
    NAME_KEYS,
    NOT_GIVEN,
    PRECURSOR_KEYS,
    account_for_fields,
    describe,
    field_key,
)
from fragrules.io.spectrum_files import as_searched

SOURCE = "spectra"
_MZ_KEYS = ("mz", "m/z", "m/zarray", "mzs", "mzarray")
_INTENSITY_KEYS = ("intensity", "intensities", "intensityarray")
_SPELLINGS = {"rts": "rtinseconds", "rtmin": "rtinminutes", "rtime": "rtinminutes"}
_OPENMS_POLARITIES = {1: "positive", 2: "negative"}
_KINDS = "a dictionary, or a spectrum of matchms, pyteomics or pyopenms"

Fields = dict[str, Any]


def _of_pyopenms(spectrum: Any) -> Fields:
    mz, intensity = spectrum.get_peaks()
    polarity = spectrum.getInstrumentSettings().getPolarity()
    fields = {
        "mz": mz, "intensity": intensity, "mslevel": spectrum.getMSLevel(),
        "title": spectrum.getNativeID() or spectrum.getName(), "rtinseconds": spectrum.getRT(),
        "polarity": _OPENMS_POLARITIES.get(getattr(polarity, "value", polarity)),
    }  # fmt: skip
    for precursor in spectrum.getPrecursors()[:1]:
        fields["pepmass"] = (precursor.getMZ(), precursor.getIntensity() or None)
        fields["charge"] = precursor.getCharge()
    return fields


def _first(node: Any, *path: str) -> Any:
    """Goes down nested dictionaries, and into the first item of each list."""
    for key in path:
        node = node.get(key) or {}
        node = node[0] if isinstance(node, list) else node
    return node


def _of_xml_scan(scan: Mapping[str, Any]) -> Fields:
    """A scan of mzML or mzXML, as pyteomics reads it."""
    ion = _first(scan, "precursorList", "precursor", "selectedIonList", "selectedIon")
    ion = ion or _first(scan, "precursorMz")
    signs = (sign for sign in ("positive", "negative") if f"{sign} scan" in scan)
    time = _first(scan, "scanList", "scan").get("scan start time", scan.get("retentionTime"))
    in_seconds = getattr(time, "unit_info", None) == "second"
    return {
        "mz": scan.get("m/z array", ()),
        "intensity": scan.get("intensity array", ()),
        "title": scan.get("id"),
        "mslevel": scan.get("ms level", scan.get("msLevel")),
        "polarity": next(signs, scan.get("polarity")),
        "rtinseconds" if in_seconds else "rtinminutes": time,
        "charge": ion.get("charge state", ion.get("precursorCharge")),
        "pepmass": (
            ion.get("selected ion m/z", ion.get("precursorMz")),
            ion.get("peak intensity", ion.get("precursorIntensity")),
        ),
    }


def _fields_of(spectrum: Any) -> Fields:
    if hasattr(spectrum, "getPrecursors"):
        return _of_pyopenms(spectrum)
    if hasattr(spectrum, "metadata") and hasattr(spectrum, "intensities"):
        spectrum = {**spectrum.metadata, "mz": spectrum.mz, "intensity": spectrum.intensities}
    if not isinstance(spectrum, Mapping):
        raise ArgumentError(f"it is a {type(spectrum).__name__}, but must be {_KINDS}")
    if "scanList" in spectrum or "peaksCount" in spectrum:
        return _of_xml_scan(spectrum)
    flat = {**spectrum.get("params", {}), **spectrum}
    keys = {key: field_key(str(key)) for key in flat if key not in ("params", "charge array")}
    return {_SPELLINGS.get(own, own): flat[key] for key, own in keys.items()}


def _taken(fields: Fields, keys: Iterable[str]) -> Any:
    """The first value that is given; all of these keys are removed."""
    values = [fields.pop(key, None) for key in keys]
    return next((value for value in values if value is not None), None)


def _peaks(fields: Fields) -> tuple[Floats, Floats]:
    pair = _taken(fields, _MZ_KEYS), _taken(fields, _INTENSITY_KEYS)
    peaks = fields.pop("peaks", None)
    if peaks is None and any(own is None for own in pair):
        raise FragrulesError('it needs "mz" and "intensity", or "peaks"')
    try:
        if peaks is not None:
            rows = list(peaks.items() if isinstance(peaks, Mapping) else peaks)
            pair = [mz for mz, _ in rows], [height for _, height in rows]
        mz, intensity = (np.array(own, np.float64) for own in pair)
    except (TypeError, ValueError):
        raise FragrulesError("each peak must be an m/z and an intensity, as numbers") from None
    if mz.ndim != 1 or mz.shape != intensity.shape:
        raise FragrulesError(
            f"mz and intensity must be lists of one length, but hold {mz.size} and {intensity.size}"
        )
    is_sound = (mz > 0) & (mz < HIGHEST_MZ) & (intensity >= 0) & (intensity < 1e38)
    for peak in np.flatnonzero(~is_sound)[:1]:
        raise FragrulesError(f"the peak ({mz[peak]:g}, {intensity[peak]:g}) is out of range")
    return mz, intensity


def _header(fields: Fields, index: int, rt_unit: str | None) -> Header:
    """What is left of the fields is read as the same words in an MGF file would be."""
    stated = _taken(fields, PRECURSOR_KEYS)
    mz, height, *_ = (*stated, None, None) if isinstance(stated, tuple | list) else (stated, None)
    fields |= {"pepmass": mz, "height": _taken(fields, ["precursorintensity"]) or height}
    texts = {key: str(value) for key, value in fields.items()}
    texts = {key: text for key, text in texts.items() if text.lower() not in (*NOT_GIVEN, "<na>")}
    name = next(filter(None, map(texts.get, ("featureid", "id", *NAME_KEYS))), None)
    header, path = Header(name or f"spectrum {index + 1}", fields=texts, index=index), Path(SOURCE)
    if "pepmass" in texts:
        header.precursor = number(texts["pepmass"], "precursor_mz", path, 0)
    if "height" in texts:
        header.intensity = number(texts.pop("height"), "the precursor's intensity", path, 0)
    for key in texts.keys() & MODE_KEYS:
        if not sign_of_mode(texts[key]) and texts[key].lower() not in ("unknown", "any", "0"):
            raise FragrulesError(f'{key} must be positive or negative, not "{texts[key]}"')
    describe(header, dict.fromkeys(texts, 0), rt_unit or "seconds", path)
    return header


def _listed(spectra: Any) -> Iterable[Any]:
    if is_frame(spectra):
        table = spectra.collect() if hasattr(type(spectra), "collect") else spectra
        return list(table.to_dicts() if hasattr(table, "to_dicts") else table.to_dict("records"))
    if isinstance(spectra, dict) or hasattr(spectra, "getPrecursors"):
        return [spectra]
    if isinstance(spectra, str | bytes | Path):
        raise ArgumentError("annotate_spectra takes spectra; give a file to annotate")
    return spectra if isinstance(spectra, Iterable) else [spectra]


def read_objects(spectra: Any, rt_unit: str | None = None) -> SpectrumList:
    """The MS2 spectra, as centroids, of one spectrum or of any number."""
    headers, peaks = [], []
    for index, spectrum in enumerate(_listed(spectra)):
        try:
            fields = _fields_of(spectrum)
            peaks.append(_peaks(fields))
            headers.append(_header(fields, index, rt_unit))
        except FragrulesError as error:
            cause = getattr(error, "cause", error)
            raise InputError(f"{SOURCE}[{index}]", str(cause)) from None
    if not headers:
        raise InputError(SOURCE, "none is given")
    if not any(header.precursor for header in headers if header.level == 2):
        raise InputError(SOURCE, 'no MS2 spectrum has a "precursor_mz"')
    owner = np.repeat(np.arange(len(peaks)), [len(mz) for mz, _ in peaks])
    mz, intensity = map(np.concatenate, zip(*peaks, strict=True))
    found = SpectrumList(headers, owner, mz, intensity)
    account_for_fields(headers, found.notes)
    return as_searched(found, Path(SOURCE))
