"""Reads the spectra of an mzXML file, one at a time."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers.expat import ErrorString

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.binary_arrays import Encoding, decode_array
from fragrules.io.scan_header import (
    KIND_OF_WORD,
    Isolation,
    Stated,
    isolation,
    lenient_number,
    number,
    reason_to_skip,
)
from fragrules.io.xml_records import damaged, local_name, utf8_chunks
from fragrules.model.scans import FAIMS, NO_TIME, Mobility

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(.+)H)?(?:(.+)M)?(?:(.+)S)?")
_SECONDS = (86400, 3600, 60, 1)
_POLARITIES = {"+": 1, "-": -1}
_PRECISIONS = {"32": ">f4", "64": ">f8"}


class _ScanCollector(ElementTree.TreeBuilder):
    """Hands over each scan once its own children are read; its MS2 scans may lie within it."""

    def __init__(self) -> None:
        super().__init__()
        self.ready: list[Element] = []
        self._open: list[Element] = []

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        element = super().start(tag, attributes)
        if local_name(element) == "scan":
            self.ready, self._open = self.ready + self._open, [element]
        return element

    def end(self, tag: str, /) -> Element:
        element = super().end(tag)
        if local_name(element) == "scan":
            self.ready, self._open = self.ready + self._open, []
        return element


def _scan_elements(path: Path) -> Iterator[Element]:
    collector = _ScanCollector()
    parser = ElementTree.XMLParser(target=collector, encoding="utf-8")
    try:
        for chunk in utf8_chunks(path):
            parser.feed(chunk)
            ready, collector.ready = collector.ready, []
            for scan in ready:
                yield scan
                scan.clear()
        parser.close()
    except ElementTree.ParseError as error:
        raise damaged(path, ErrorString(error.code), error.position[0]) from None
    yield from collector.ready


def _seconds(duration: str) -> float:
    if not duration.strip():
        return NO_TIME
    if not (found := _DURATION.fullmatch(duration.strip())):
        raise ValueError(f'"{duration}" is not a time such as PT12.5S')
    sign, *parts = found.groups("")
    seconds = sum(number(part) * unit for part, unit in zip(parts, _SECONDS, strict=True))
    return -seconds if sign else seconds


def _points(peaks: Element | None) -> tuple[Floats, Floats]:
    if peaks is None or not (peaks.text or "").strip():
        return np.empty(0), np.empty(0)
    content = peaks.get("contentType") or peaks.get("pairOrder") or "m/z-int"
    compression, precision = peaks.get("compressionType") or "none", peaks.get("precision", "32")
    stated = (content, compression, precision, peaks.get("byteOrder", "network"))
    for own in stated:
        if own not in ("m/z-int", "none", "zlib", "network", *_PRECISIONS):
            raise ValueError(f'its points are stored as "{own}"; convert the run again to mzML')
    encoding = Encoding(_PRECISIONS[precision], "zlib" if compression == "zlib" else "")
    try:
        mz, intensity = decode_array((peaks.text or "").encode(), encoding).reshape(-1, 2).T
    except ValueError:
        raise ValueError("its points are damaged") from None
    return mz, intensity


def _isolation(precursor: Element) -> Isolation:
    half, charge = (number(precursor.get(key, "")) for key in ("windowWideness", "precursorCharge"))
    return isolation(number(precursor.text or ""), 0.0, half / 2, half / 2, charge)


def _stated(scan: Element, level: int) -> Stated:
    precursors = scan.findall("{*}precursorMz")
    methods = "+".join(own.get("activationMethod", "") for own in precursors).upper()
    start, end = (lenient_number(scan.get(key, "")) for key in ("startMz", "endMz"))
    voltage = scan.get("compensationVoltage")
    mz, intensity = _points(scan.find("{*}peaks"))
    return Stated(
        name=f"scan={scan.get('num')}",
        rt=_seconds(scan.get("retentionTime", "")),
        level=level,
        polarity=_POLARITIES.get(scan.get("polarity", ""), 0),
        mz=mz,
        intensity=intensity,
        isolations=[*map(_isolation, precursors)],
        energy=lenient_number(scan.get("collisionEnergy", "")),
        methods=frozenset(methods.split("+")) - {"", "SA"},  # SA: supplemental activation
        kind=KIND_OF_WORD.get(scan.get("scanType", "").lower(), ""),
        covers=(start, end) if end else None,
        filter_line=scan.get("filterLine", ""),
        mobility=None if voltage is None else Mobility(FAIMS, lenient_number(voltage)),
        shape=scan.get("centroided", ""),  # often wrong either way, so the points decide
    )


def mzxml_spectra(path: Path, skipped: Counter[str]) -> Iterator[Stated]:
    """Those of MS1 and MS2. The others are counted in `skipped`."""
    for scan in _scan_elements(path):
        # Some converters write level 0 for MS1, and level 1 for Sciex's enhanced product ions.
        level = "2" if scan.get("scanType") == "EPI" else scan.get("msLevel", "").strip()
        level = "1" if level == "0" else level
        try:
            if reason := reason_to_skip(level):
                skipped[reason] += 1
            else:
                yield _stated(scan, int(level))
        except ValueError as error:
            cause = f'the scan "scan={scan.get("num")}" cannot be read: {error}'
            raise InputError(path, cause) from None
