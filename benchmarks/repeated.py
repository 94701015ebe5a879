"""A long profile Orbitrap run of real signal: two measured minutes, repeated end to end."""

import gzip
import re
from pathlib import Path

from benchmarks.common import data
from benchmarks.simulated import FOLDER
from fragrules.io.output import whole_file

SOURCE = "runs/liquid_nist_qc_pos_dda.mzML.gz"
TIME = re.compile(r'(name="scan start time" value=")([^"]+)')
NUMBER = re.compile(r"(scan=)(\d+)")
INDEX = re.compile(r'(<spectrum index=")(\d+)')


def span(pattern: re.Pattern, text: str) -> float:
    """From the first value to one step past the last."""
    values = sorted({float(value) for _, value in pattern.findall(text)})
    return (values[-1] - values[0]) * len(values) / (len(values) - 1)


def shifted(pattern: re.Pattern, text: str, step: float) -> str:
    return pattern.sub(lambda found: f"{found[1]}{float(found[2]) + step:.10g}", text)


def repeated_run(copies: int) -> Path:
    """The converter's own text, with later times and scan numbers in each copy, and no index."""
    path = FOLDER / f"orbitrap-{copies}.mzML"
    if path.exists():
        return path
    text = gzip.decompress(data(SOURCE).read_bytes()).decode()
    first, last = text.index("<spectrum "), text.index("</spectrumList>")
    head, spectra = re.sub("<indexedmzML[^>]*>", "", text[:first]), text[first:last]
    count = spectra.count("<spectrum ")
    steps = {TIME: span(TIME, spectra), NUMBER: round(span(NUMBER, spectra)), INDEX: count}
    with whole_file(path) as draft, draft.open("w", encoding="utf-8") as file:
        file.write(head.replace(f'List count="{count}"', f'List count="{count * copies}"'))
        for copy in range(copies):
            own = spectra
            for pattern, step in steps.items():
                own = shifted(pattern, own, copy * step)
            file.write(own)
        file.write("</spectrumList></run></mzML>\n")
    return path
