"""Compiles the kernels of `annotate` and `batch` at one go, by taking them through tiny runs."""

import tempfile
from pathlib import Path

from fragrules.annotation.pipeline import annotate_files
from fragrules.batch import process
from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.settings import make_settings
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample

LIPIDS, SECONDS = 40, 80


def warm_up() -> None:
    settings = make_settings()
    sample = draw_sample(checked_rules(settings), -1, LIPIDS, SECONDS, seed=1)
    with tempfile.TemporaryDirectory(prefix="fragrules-") as name:
        folder, runs = Path(name), []
        dda, dia = Instrument("dda", -1, SECONDS), Instrument("dia", -1, SECONDS)
        for seed, instrument in enumerate((dda, dda, dia)):
            runs.append(folder / f"{seed}.mzML")
            write_mzml(acquire(sample, instrument, seed), runs[-1])
        annotate_files(runs[1:], [], settings).page()
        process(runs[:2]).page()
