"""Reads from the text of mzML and mzXML the few things that OpenMS leaves out."""

import gzip
import html
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TextIO

from fragrules.base.textfile import GZIP_MAGIC, encoding_of, read_start

_CHUNK = 1 << 22
_HEAD = 1 << 20
_ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_ION_TRAPS = re.compile("MS:10002(64|91)|MS:10000(78|82|83)")
_SIGNS = {"MS:1000130": 1, "MS:1000129": -1}


def _sections(path: Path, opening: str, closing: str) -> Iterator[str]:
    """The text from each match of `opening` to the next `closing`, read in chunks."""
    with path.open("rb") as file:
        packed = file.read(2) == GZIP_MAGIC
    pattern, text = re.compile(opening), ""
    opener: Callable[..., TextIO] = gzip.open if packed else open
    encoding = encoding_of(read_start(path, 400))
    with opener(path, "rt", encoding=encoding, errors="replace", newline="") as stream:
        while chunk := stream.read(_CHUNK):
            text, place = text + chunk, 0
            while (found := pattern.search(text, place)) and (
                end := text.find(closing, found.start())
            ) >= 0:
                yield text[found.start() : end]
                place = end
            text = text[found.start() if found else max(place, len(text) - len(opening)) :]


def _attributes(tag: str) -> dict[str, str]:
    return {key: html.unescape(double or single) for key, double, single in _ATTRIBUTE.findall(tag)}


def mzxml_scan_attributes(path: Path) -> dict[str, dict[str, str]]:
    """By the id that OpenMS gives the scan."""
    tags = map(_attributes, _sections(path, r"<scan\s", ">"))
    return {f"scan={tag.get('num')}": tag for tag in tags}


def _blocks(path: Path, element: str) -> dict[str, str]:
    """The text of each such element in the head of an mzML file, by its id."""
    start = read_start(path, _HEAD)
    head = start.decode(encoding_of(start), errors="replace")
    found = re.findall(rf"<{element}\s([^>]*)>(.*?)</{element}>", head, re.DOTALL)
    return {_attributes(tag).get("id", ""): body for tag, body in found}


def trap_configurations(path: Path) -> dict[str, bool]:
    """Whether each instrument configuration ends in an ion trap. The default is under ""."""
    traps = {
        name: bool(_ION_TRAPS.search(body.rpartition("<analyzer")[2]))
        for name, body in _blocks(path, "instrumentConfiguration").items()
    }
    run = next(_sections(path, r"<run\s", ">"), "") if any(traps.values()) else ""
    default = _attributes(run).get("defaultInstrumentConfigurationRef", "")
    return traps | {"": traps.get(default, False)}


def chromatogram_polarities(path: Path) -> dict[str, int]:
    """1 or -1 by id, for the chromatograms that state it."""
    groups = _blocks(path, "referenceableParamGroup")
    signs: dict[str, int] = {}
    for text in _sections(path, r"<chromatogram\s", "<binaryDataArrayList"):
        tag = re.match(r"""(?:[^>"']|"[^"]*"|'[^']*')*""", text)
        name = _attributes(tag[0] if tag else "").get("id", "")
        text += "".join(groups.get(ref, "") for ref in re.findall(r'\sref="([^"]*)"', text))
        if stated := [sign for accession, sign in _SIGNS.items() if accession in text]:
            signs[name] = stated[0]
    return signs
