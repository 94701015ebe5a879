"""The CPU time of naming one spectrum with compiled rules, against that through a file."""

import tempfile
import time
from pathlib import Path

import fragrules
from benchmarks import common

LIMIT = 0.1
REPEATS = 15
# Constructed from formulas: PE 16:0_18:1 as [M-H]-, and PC 34:1 as [M+H]+.
SPECTRA = {
    "negative": (716.5236, {140.0118: 3, 196.038: 4, 255.233: 40, 281.2486: 100, 452.2783: 6}),
    "positive": (760.5851, {86.0964: 8, 124.9998: 4, 184.0733: 100, 760.5851: 20}),
}


def cpu_time(task, *arguments):
    start = time.process_time()
    task(*arguments)
    return time.process_time() - start


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for polarity, (precursor, peaks) in SPECTRA.items():
            path = Path(folder, f"{polarity}.mgf")
            lines = ["BEGIN IONS", f"PEPMASS={precursor}", f"IONMODE={polarity}"]
            lines += [f"{mz} {height}" for mz, height in peaks.items()]
            path.write_text("\n".join([*lines, "END IONS"]))
            spectrum = {"precursor_mz": precursor, "polarity": polarity, "peaks": peaks}
            calls = (fragrules.annotate_spectra, spectrum), (fragrules.annotate, path)
            rounds = [[cpu_time(*call) for call in calls] for _ in range(REPEATS)]
            compiled, through_file = map(min, zip(*rounds, strict=True))
            command = common.fragrules(
                "annotate", path, "-o", Path(folder, polarity), "--no-report"
            )
            process = common.measure(command, cpu_time=True).seconds
            rows.append(
                [
                    polarity,
                    compiled,
                    through_file,
                    compiled / through_file,
                    process,
                    compiled / process,
                ]
            )
    common.print_table(
        f"CPU seconds for one spectrum with the standard rules; ratios should be at most {LIMIT}",
        ["spectrum", "annotate_spectra", "annotate", "ratio", "the command", "ratio"],
        rows,
    )
