"""What Windows needs, simulated on any system."""

import sys
import tempfile

import pyopenms
import pytest

from fragrules.cli.terminal import showing_progress
from fragrules.io import plain_paths
from fragrules.io.mzml_writer import write_mzml
from fragrules.io.scan_stream import read_scans
from fragrules.model.notes import Notes
from tests.builders import scan


@pytest.mark.parametrize("legacy", [True, False])
def test_the_old_console_gets_lines_instead_of_a_bar(legacy, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: legacy)
    with showing_progress() as progress:
        progress("Reading", None)
    assert (capsys.readouterr().err == "Reading ...\n") == legacy


def test_openms_sees_no_accents_though_the_temporary_folder_has_them(tmp_path, monkeypatch):
    home, public, seen, real = tmp_path / "José", tmp_path / "Public", [], pyopenms.MzMLFile

    class Watched:
        def __getattr__(self, method):
            return lambda path, run: (seen.append(path), getattr(real(), method)(path, run))

    home.mkdir()
    public.mkdir()
    monkeypatch.setattr(plain_paths, "_WINDOWS", True)
    monkeypatch.setattr(tempfile, "tempdir", str(home))
    monkeypatch.setenv("PUBLIC", str(public))
    monkeypatch.setattr(pyopenms, "MzMLFile", Watched)
    write_mzml([scan(1, {760.5: 100})], home / "run.mzML")
    assert len(read_scans(home / "run.mzML", Notes())) == 1
    assert [path.isascii() for path in seen] == [True]
    assert list(public.iterdir()) == []
