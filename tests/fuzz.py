"""Coverage-guided fuzzing of our own parsers, run by hand. Anything but a refusal is a fault.

pip install atheris
python -m tests.fuzz rule|class|mgf|msp|ms2|table -max_total_time=60
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fragrules"]):
    import fragrules
    from fragrules.base.resources import RULES
    from fragrules.chem.adduct import parse_adduct
    from fragrules.chem.chain import parse_chain_range
    from fragrules.chem.names import parse_name
    from fragrules.chem.tolerance import parse_tolerance
    from fragrules.io.peak_table import read_peak_table
    from fragrules.io.spectra import spectra_evidence
    from fragrules.io.spectrum_files import read_spectra
    from fragrules.language.parser import parse_comparison, parse_fragment
    from fragrules.language.ruleset import load_rules
    from fragrules.model.notes import Notes

from tests.builders import PG_FILE
from tests.io.test_spectrum_files import MGF, MS2, MSP
from tests.io.test_tables import CLEAN

STRING_PARSERS = (
    parse_fragment, parse_comparison, parse_adduct, parse_chain_range, parse_name, parse_tolerance,
)  # fmt: skip


def strings(path):
    for parse in STRING_PARSERS:
        with contextlib.suppress(fragrules.FragrulesError):
            parse(path.read_bytes().decode(errors="replace"))


def spectra(path):
    spectra_evidence(read_spectra(path), path.name, -1)


def class_file(path):
    from fragrules.engine.compile import compile_rules

    compile_rules(load_rules([path]).entries)


CLASSES = [(RULES / "standard" / f"{name}.yaml").read_text() for name in ("PC", "BA", "TG")]
TARGETS = {
    "rule": (
        ".txt",
        strings,
        [
            "cbdiff-dg_M+H-H2O",
            "(fa_sn1 + 2 * fa_M-H@sn2)/C2H4+ >= 3",
            "[M-2H]2-",
            "16-18:0-1;O2 even",
            "PC O-16:0/18:1(d7)",
            "5ppm or 1mDa",
        ],
    ),
    "class": (".yaml", class_file, [text.split("examples:")[0] for text in (PG_FILE, *CLASSES)]),
    "mgf": (".mgf", spectra, [MGF]),
    "msp": (".msp", spectra, [MSP]),
    "ms2": (".ms2", spectra, [MS2]),
    "table": (
        ".csv",
        lambda path: read_peak_table(path, None, Notes()),
        [CLEAN, CLEAN.replace(",", ";")],
    ),
}

if __name__ == "__main__":
    ending, read, seeds = TARGETS[sys.argv[1]]
    folder = Path(tempfile.mkdtemp())
    (folder / "corpus").mkdir()
    for number, seed in enumerate(seeds):
        (folder / "corpus" / str(number)).write_text(seed)

    def one_input(content):
        (folder / f"input{ending}").write_bytes(content)
        with contextlib.suppress(fragrules.FragrulesError):
            read(folder / f"input{ending}")

    options = [f"-artifact_prefix={folder}/", *sys.argv[2:], str(folder / "corpus")]
    atheris.Setup([sys.argv[0], *options], one_input)
    atheris.Fuzz()
