"""Streams the spectra and chromatograms of mzML, with one XML parse for all that are alike.

A converter writes thousands of spectra that differ only in their values. So the values and the
base64 data are cut out of each, and what is left, its form, is parsed when it is first seen.
"""

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers.expat import ErrorString

from fragrules.base.errors import InputError
from fragrules.base.textfile import encoding_of, read_chunks, read_start

CHUNK = 1 << 20
LARGEST_RECORD = 2 << 30
MOST_FORMS = 2000

_OPENING = re.compile(rb"<(?:!--|(spectrum|chromatogram)\s)")
_DATA_OR_CLOSING = re.compile(rb"<(?:binary>|/(spectrum|chromatogram)\s*>)")
# What differs between like records, by the attribute's last four letters, which is fastest: value,
# ...Length, id, index, spectrumRef and ...ID. Entities and accents stay for the parser.
_VALUE = re.compile(r'="(?<=(?:alue|ngth|.\sid|ndex|mRef|..ID)=")([ !#-%\'-;=-~]*)"', re.DOTALL)
_MARK = "\x7f"
_VALUE_MARKS = [f"{_MARK}{number}" for number in range(1000)]


class Record(NamedTuple):
    form: Element
    """Shared by the records that are alike. Marks stand for what was cut out."""
    cut: dict[str, Any]
    """By mark."""
    document: Element
    """What the file holds before this record, without the other records."""

    def text(self, written: str) -> str:
        """This record's value for an attribute of the form."""
        return self.cut.get(written, written)  # type: ignore[no-any-return]


def damaged(path: Path, detail: str, line: int | None = None) -> InputError:
    return InputError(path, f"the file is truncated or damaged ({detail})", line)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def utf8_chunks(path: Path) -> Iterator[bytes]:
    """XML of any encoding as UTF-8, in which a tag can be searched for."""
    start = read_start(path, 400)
    encoding = encoding_of(start)
    if declared := re.match(rb"<\?xml[^>]*encoding=.((?:iso|windows)-[\w-]+)", start.lower()):
        encoding = declared[1].decode()
    try:
        decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    except LookupError:
        raise InputError(path, f"the encoding {encoding} is not known") from None
    for chunk in read_chunks(path, CHUNK):
        is_plain = chunk.isascii() and not encoding.startswith(("utf-16", "utf-32"))
        yield chunk if is_plain else decoder.decode(chunk).encode()


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.chunks = path, utf8_chunks(path)
        self.data, self.place, self.passed = b"", 0, 0
        self.forms: dict[tuple[str, ...], Element] = {}
        # Everything around the records is parsed as it stands, which also finds a truncation.
        self.builder = ElementTree.TreeBuilder()
        self.document = self.builder.start("document", {})
        self.parser = ElementTree.XMLParser(target=self.builder, encoding="utf-8")
        self.lines_parsed = 0

    def read_more(self) -> bool:
        """Doubles what is held, so that a long record is not searched again for each chunk."""
        held = self.data[self.place :]
        if len(held) > LARGEST_RECORD:
            cause = f"one spectrum is larger than the limit of {LARGEST_RECORD >> 30} GB"
            raise InputError(self.path, cause, code="limit")
        more = list(islice(self.chunks, 1 + len(held) // CHUNK))
        self.data, self.place, self.passed = b"".join([held, *more]), 0, self.passed + self.place
        return bool(more)

    def refusal(self, detail: str, lines_on: int = 0) -> InputError:
        """Lines are counted only now, by reading the file again."""
        line, left = 1 + lines_on, self.passed + self.place
        for chunk in utf8_chunks(self.path):
            line, left = line + chunk.count(b"\n", 0, left), left - len(chunk)
            if left <= 0:
                break
        return damaged(self.path, detail, line)

    def parse_until(self, end: int, is_last: bool = False) -> None:
        text = self.data[self.place : end]
        try:
            if not text.isspace():
                self.parser.feed(text)
            if is_last:
                self.parser.close()
        except ElementTree.ParseError as error:
            lines_on = error.position[0] - 1 - self.lines_parsed
            raise self.refusal(ErrorString(error.code), lines_on) from None
        self.lines_parsed += 0 if text.isspace() else text.count(b"\n")
        self.place = end

    def next_opening(self) -> int | None:
        """Of a record that no comment hides, in what is held."""
        place = self.place
        while found := _OPENING.search(self.data, place):
            if found[1]:
                return found.start()
            if (place := self.data.find(b"-->", found.end())) < 0:
                break
        return None

    def form_of(self, pieces: tuple[str, ...]) -> Element:
        if len(self.forms) > MOST_FORMS:
            self.forms.clear()
        marks = (f'="{mark}"' for mark in _VALUE_MARKS)
        text = "".join(piece + mark for piece, mark in zip(pieces[:-1], marks, strict=False))
        try:
            form = self.forms[pieces] = ElementTree.fromstring(text + pieces[-1])
        except ElementTree.ParseError as error:
            raise self.refusal(ErrorString(error.code), error.position[0] - 1) from None
        return form

    def record(self) -> Record | None:
        """The record that opens here, if it is held to its end."""
        data, start, place = self.data, self.place, self.place
        kept: list[bytes] = []
        cut: dict[str, Any] = {}
        while (found := _DATA_OR_CLOSING.search(data, place)) and not found[1]:
            if (place := data.find(b"<", found.end())) < 0:
                return None
            if data.startswith(b"</binary>", place):
                mark = f"{_MARK}data{len(cut)}"
                cut[mark] = memoryview(data)[found.end() : place]
                kept += data[start : found.end()], mark.encode()
                start = place
        if not found:
            return None
        text = b"".join([*kept, data[start : found.end()]]).decode(errors="replace")
        parts = _VALUE.split(text, len(_VALUE_MARKS))
        cut.update(zip(_VALUE_MARKS, parts[1::2], strict=False))
        form = self.forms.get(pieces := tuple(parts[::2]))
        record = Record(self.form_of(pieces) if form is None else form, cut, self.document)
        self.place = found.end()
        return record


def read_records(path: Path) -> Iterator[Record]:
    """Each spectrum and chromatogram, in the file's order."""
    reader = _Reader(path)
    while True:
        if (opening := reader.next_opening()) is None:
            if not reader.read_more():
                return reader.parse_until(len(reader.data), is_last=True)
            continue
        reader.parse_until(opening)
        while (record := reader.record()) is None:
            if not reader.read_more():
                raise reader.refusal("it ends within a spectrum or chromatogram")
        yield record
