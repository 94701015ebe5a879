"""A command reads its first run while it starts up."""

import subprocess
import sys

import numpy as np
import pytest

from fragrules.base.errors import InputError
from fragrules.cli.head_start import start_reading
from fragrules.cli.terminal import announcing_compilation
from fragrules.io import read_ahead
from fragrules.io.mzml_writer import write_mzml
from fragrules.io.scan_stream import read_scans
from fragrules.model.notes import Notes
from tests.io.test_runs import cycles, window


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("FRAGRULES_THREADS", "2")
    write_mzml(cycles(window(760.585, 0.5), window(0, 0, kind="SRM")), tmp_path / "run.mzML")
    return tmp_path / "run.mzML"


def test_a_run_that_was_read_ahead_is_handed_over_whole_and_once(path, monkeypatch):
    direct, ahead = Notes(), Notes()
    expected = read_scans(path, direct)
    start_reading([path])
    with monkeypatch.context() as patched:
        patched.delattr("fragrules.io.scan_stream.stream_scans")
        np.testing.assert_equal(read_scans(path, ahead), expected)
    path.unlink()
    assert ahead == direct == Notes(["skipped 30 SRM scans"])
    with pytest.raises(InputError, match="no such file"):
        read_scans(path, Notes())


def test_the_command_reads_by_itself_if_the_second_process_dies(path):
    start_reading([path])
    read_ahead._started[path].kill()
    assert len(read_scans(path, Notes())) == 60


def test_one_thread_means_one_process(path, monkeypatch):
    monkeypatch.setenv("FRAGRULES_THREADS", "1")
    start_reading([path])
    assert path not in read_ahead._started


def test_an_early_error_neither_waits_for_the_run_nor_leaves_a_reader(path):
    code = """
import subprocess, sys
from fragrules.cli import main
start = subprocess.Popen
endless = [sys.executable, "-c", "import time; time.sleep(600)"]
# It holds our stderr, which therefore ends only when it does.
subprocess.Popen = lambda *_, **__: print("started") or start(endless)
main.main()
"""
    command = [sys.executable, "-c", code, "annotate", path, "--preset", "qtfo", "-o", "out"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=path.parent, timeout=90)
    assert (done.returncode, done.stdout) == (1, "started\n")
    assert "qtfo" in done.stderr


def test_only_the_notice_is_lost_without_the_events_of_numba(monkeypatch, capsys):
    monkeypatch.delattr("numba.core.event.install_listener")
    with announcing_compilation():
        print("worked")
    assert capsys.readouterr() == ("worked\n", "")
