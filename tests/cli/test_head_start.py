"""A command reads its first run while it starts up."""

import subprocess
import sys

import pyopenms
import pytest

from fragrules.base.errors import InputError
from fragrules.cli.head_start import start_reading
from fragrules.io import openms


def test_a_run_that_was_read_ahead_is_handed_over_once(tmp_path):
    path, experiment = tmp_path / "run.mzML", pyopenms.MSExperiment()
    experiment.addSpectrum(pyopenms.MSSpectrum())
    pyopenms.MzMLFile().store(str(path), experiment)
    start_reading([path])
    openms._read_ahead[path].result()
    path.unlink()
    assert openms.load_experiment(path).size() == 1
    with pytest.raises(InputError, match="no such file"):
        openms.load_experiment(path)


def test_our_messages_arrive_while_those_of_openms_are_silenced():
    code = """
import os
from fragrules.cli import main, terminal
from fragrules.io import openms
main._set_up_streams()
with openms._quietly():
    os.write(2, b"theirs")
    terminal.say("ours")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stderr == "ours\n"
