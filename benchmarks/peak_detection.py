"""Peak detection beside OpenMS's, on the same simulated scans and one thread each.

To include MassCube, set MASSCUBE_PYTHON to the Python of an environment that has it.
"""

import json
import os
import subprocess
import sys

import numpy as np

from benchmarks import simulated
from benchmarks.common import fastest, print_table
from fragrules.base.arrays import pairs_near
from fragrules.io.acquisition import read_run
from fragrules.model.settings import PeakSettings
from fragrules.signal.peaks import Traces
from fragrules.simulation.instrument import isotope_peaks

PPM, SECONDS = 10, 3.0
VISIBLE = 3
"""A planted peak counts if it is this many times the noise level."""


def agreement(mz, rt, planted, setup):
    """Visible planted peaks that were found, and found peaks that match no planted one."""
    true_mz, true_rt, height = planted.select("mz", "rt", "height").to_numpy().T
    true, found = pairs_near(mz, rt, true_mz, true_rt, true_mz * PPM * 1e-6, SECONDS)
    visible = height >= VISIBLE * setup.noise_level
    return int(visible.sum()), int(visible[np.unique(true)].sum()), len(mz) - len(np.unique(found))


def openms(path, setup):
    """Told the simulation's true noise level and peak width, which ours has to work out."""
    import pyopenms

    experiment, file = pyopenms.MSExperiment(), pyopenms.MzMLFile()
    options = file.getOptions()
    options.setMSLevels([1])
    file.setOptions(options)
    file.load(str(path), experiment)
    tracer, splitter = pyopenms.MassTraceDetection(), pyopenms.ElutionPeakDetection()
    tracing = {
        "mass_error_ppm": float(PPM),
        "noise_threshold_int": float(setup.noise_level),
        "min_trace_length": 1.5,
    }
    for step, values in ((tracer, tracing), (splitter, {"chrom_fwhm": float(setup.peak_width)})):
        parameters = step.getDefaults()
        for key, value in values.items():
            parameters.setValue(key, value)
        step.setParameters(parameters)
        step.setLogType(pyopenms.LogType.NONE)
    peaks = []

    def detect():
        peaks[:] = splitter.detectPeaks(tracer.run(experiment, 0))

    seconds = fastest(detect, 1)
    return (
        seconds,
        np.array([p.getCentroidMZ() for p in peaks]),
        np.array([p.getCentroidRT() for p in peaks]),
    )


_MASSCUBE = """
import json, sys, time
from masscube.params import Params
from masscube.raw_data_utils import read_raw_file_to_obj
params = Params()
params.set_default("qtof", "positive")
params.ms1_abs_int_tol = float(sys.argv[2])
run = read_raw_file_to_obj(sys.argv[1], params=params)
start = time.perf_counter()
run.detect_features(), run.segment_features(), run.finalize_features()
seconds = time.perf_counter() - start
kept = [f for f in run.features if f.length > params.scan_number_cutoff]
mz, rt = [float(f.mz) for f in kept], [60 * float(f.rt) for f in kept]
print(json.dumps([seconds, mz, rt]))
"""


def masscube(interpreter, path, setup):
    """With its defaults for a QTOF, the true noise level, and its own cut for short features."""
    command = [interpreter, "-c", _MASSCUBE, path, str(setup.noise_level)]
    seconds, mz, rt = json.loads(subprocess.check_output(command, text=True).splitlines()[-1])
    return seconds, np.array(mz), np.array(rt)


def compare():
    rows = []
    for mode, scale in (("dda", 1.0), ("dia", 1.0), ("dda", 0.1)):
        path, setup = simulated.run_file(mode, scale), simulated.instrument(mode, scale)
        planted, scans = (
            isotope_peaks(simulated.sample(setup.polarity, scale)),
            read_run(path)[0].survey,
        )
        records = Traces(scans, PeakSettings()).peaks().records
        seconds = fastest(lambda scans=scans: Traces(scans, PeakSettings()).peaks())
        tools = {
            "fragrules": (seconds, records["mz"], records["rt"]),
            "OpenMS": openms(path, setup),
        }
        # At full size MassCube takes too long to wait for.
        if scale < 1 and (interpreter := os.environ.get("MASSCUBE_PYTHON")):
            tools["MassCube"] = masscube(interpreter, path, setup)
        for tool, (own, mz, rt) in tools.items():
            rows.append(
                (mode, len(scans.mz), tool, own, own / seconds, *agreement(mz, rt, planted, setup))
            )
    header = ["run", "MS1 points", "tool", "seconds", "ratio", "planted", "found", "false"]
    print_table("Peak detection", header, rows)


def main():
    # OpenMP reads its thread count when it loads, so this needs a process of its own.
    environment = os.environ | {"OMP_NUM_THREADS": "1", "FRAGRULES_THREADS": "1"}
    subprocess.run([sys.executable, "-m", "benchmarks.peak_detection"], env=environment, check=True)


if __name__ == "__main__":
    compare()
