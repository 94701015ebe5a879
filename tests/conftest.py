import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.common import DATA
from benchmarks.other_scripts import FOLDER, script

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the command; workers share the cores
os.environ.setdefault("FRAGRULES_CACHE", str(Path(__file__).parents[1] / "build" / "cache"))
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

pytest_plugins = ["tests.batch.fixtures", "tests.report.fixtures"]


@pytest.fixture(scope="session", autouse=True)
def _no_first_start():
    """No test's command is the first, which would compile all kernels before its own work."""
    from fragrules.cli.first_start import cache_marker

    cache_marker()()


@pytest.fixture(scope="session")
def data():
    """The folder of real data, which is not part of the project."""
    if not DATA.is_dir():
        pytest.skip(f"the real data in {DATA} are absent; FRAGRULES_DATA names their folder")
    return DATA


@pytest.fixture(scope="session")
def other_scripts(data):
    """Loads the independent scorers that may lie beside the data."""
    if not FOLDER.is_dir():
        pytest.skip(f"the scripts in {FOLDER} are absent")
    return script


@pytest.fixture(scope="session")
def cli():
    """Runs the command in a process of its own, and fails on a traceback."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "fragrules", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run
