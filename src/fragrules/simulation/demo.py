"""The demo: a simulated run, annotated and compared with its truth."""

import os
from pathlib import Path

from fragrules.annotation.pipeline import annotate_files
from fragrules.annotation.result import Result
from fragrules.base.progress import Progress
from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.io.output import results_folder, write_tsv
from fragrules.model.settings import make_settings
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample
from fragrules.simulation.truth import compare_with_truth

SEED = 1
LIPIDS = 300
RUN_NAME = "simulated.mzML"


def run_demo(folder: Path, report: bool, progress: Progress) -> tuple[Result, str]:
    """Write the run, its truth and the results. Returns the result and a sentence about it."""
    settings, instrument = make_settings(preset="orbitrap"), Instrument(polarity=-1)
    progress("Simulating a run", None)
    sample = draw_sample(
        checked_rules(settings), instrument.polarity, LIPIDS, instrument.seconds, SEED
    )
    with results_folder(folder, "annotations.tsv", "run.json") as draft:
        write_mzml(acquire(sample, instrument, SEED), draft / RUN_NAME)
        write_tsv(
            sample.select("name", "class", "species", "adduct", "mz", "rt", "height"),
            draft / "truth.tsv",
        )
        result = annotate_files([draft / RUN_NAME], [], settings, progress)
        result.notes.insert(0, f"{RUN_NAME}: this run is simulated")
        result.record["inputs"][0]["path"] = os.path.abspath(folder / RUN_NAME)
        result.write_into(draft, report)
    found = compare_with_truth(result.annotations, sample)
    return result, (
        f"Of {found.planted} simulated lipids, {found.species_found} were named and "
        f"{found.chains_found} got their chains. "
        f"Wrong top names: {found.wrong} of {found.calls}."
    )
