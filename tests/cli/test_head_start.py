"""A command reads its first run while it starts up."""

import os
import subprocess
import sys

import pyopenms
import pytest

from fragrules.base.errors import InputError
from fragrules.cli.head_start import start_reading
from fragrules.cli.terminal import announcing_compilation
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


def test_the_library_leaves_its_hosts_standard_error_alone(tmp_path, monkeypatch, capfd):
    class Reader:
        def load(self, *_):
            os.write(2, b"the host speaks")

    path = tmp_path / "run.mzML"
    pyopenms.MzMLFile().store(str(path), pyopenms.MSExperiment())
    monkeypatch.setattr(pyopenms, "MzMLFile", Reader)
    openms.load_experiment(path)
    assert "the host speaks" in capfd.readouterr().err


def test_an_early_error_does_not_wait_for_the_run(tmp_path):
    path = tmp_path / "run.mzML"
    pyopenms.MzMLFile().store(str(path), pyopenms.MSExperiment())
    code = """
import threading
from fragrules.cli import main
from fragrules.io import openms
openms._load = lambda *_: threading.Event().wait()
main.main()
"""
    command = [sys.executable, "-c", code, "annotate", path, "--preset", "qtfo", "-o", "out"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=90)
    assert done.returncode
    assert "qtfo" in done.stderr


def test_only_the_notice_is_lost_without_the_events_of_numba(monkeypatch, capsys):
    monkeypatch.delattr("numba.core.event.install_listener")
    with announcing_compilation():
        print("worked")
    assert capsys.readouterr() == ("worked\n", "")
