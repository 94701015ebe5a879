"""Uploads, jobs, and what the app may import."""

import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import fragrules.app
from fragrules import FragrulesError
from fragrules.app.jobs import Workspace
from fragrules.app.uploads import safe_name, store
from tests.report import samples


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ("Probe 1 µ.mzML.gz", "Probe 1 µ.mzML.gz"),
        ("../../up.mgf", "up.mgf"),
        ("C:\\runs\\a.mgf", "a.mgf"),
        ("..", "upload"),
        ("NUL.mgf", "_NUL.mgf"),
        ("a:b.mgf", "a_b.mgf"),
        ("x" * 300 + ".mgf", "x" * 196 + ".mgf"),
    ],
)
def test_an_upload_keeps_only_a_safe_name(given, stored):
    assert safe_name(given) == stored


def test_uploads_neither_replace_each_other_nor_come_from_elsewhere(tmp_path, monkeypatch):
    (tmp_path / "temp").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "temp"))
    for path in (tmp_path / "temp" / "0", tmp_path / "elsewhere"):
        path.write_text("peaks")
    upload = {"name": "a.mgf", "datapath": tmp_path / "temp" / "0"}
    with pytest.raises(FragrulesError, match=r"two files are named a\.mgf"):
        store([upload, upload], tmp_path / "one")
    with pytest.raises(FragrulesError, match="choose the file again"):
        store([upload | {"datapath": tmp_path / "elsewhere"}], tmp_path / "two")


def test_the_data_folder_offers_only_inputs(tmp_path):
    spectra = samples.write_mgf(tmp_path / "a.mgf")
    fragrules.annotate(spectra, rules=samples.write_rules(tmp_path)).write(tmp_path, report=False)
    for name in ("b.mzML.gz", "sheet.xlsx", "~$sheet.xlsx", "notes.docx", "store/1/peaks.parquet"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    offered = Workspace(tmp_path / "work", tmp_path).data_files()
    assert offered == ["a.mgf", "b.mzML.gz", "sheet.xlsx"]


def test_a_killed_analysis_is_reported_also_after_a_restart(tmp_path):
    job = Workspace(tmp_path).new_job()
    job.start("a.mgf", "runs", {"inputs": ["a.mgf"]})
    assert job.status().state == "running"
    job.process.kill()
    job.process.wait()
    for found in (job, Workspace(tmp_path).jobs[job.name]):
        assert (found.title, found.status().state) == ("a.mgf", "failed")
        assert "ended unexpectedly" in found.status().message


def test_the_app_calls_only_the_public_library():
    used = set()
    for path in Path(fragrules.app.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                used |= {(node.module, alias.name) for alias in node.names}
            elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                used.add((node.value.id, node.attr))
    own = {(m, n) for m, n in used if m.split(".")[0] == "fragrules" and "fragrules.app" not in m}
    assert ("fragrules", "annotate") in own
    # These word an error and list a folder. They take no part in an analysis.
    own -= {("fragrules.base.errors", "explained"), ("fragrules.io.input_files", "input_files")}
    assert [(m, n) for m, n in own if n not in getattr(import_module(m), "__all__", ())] == []


def test_cancel_ends_a_step_that_reports_no_progress(tmp_path):
    job = Workspace(tmp_path).new_job()
    (job.folder / "request.json").write_text('{"kind": "runs", "arguments": {}}')
    stuck = (
        "import runpy, time; from fragrules.app.analyses import ANALYSES; "
        "ANALYSES['runs'] = lambda *_: time.sleep(600); "
        "runpy.run_module('fragrules.app.worker', run_name='__main__')"
    )
    job.process = subprocess.Popen([sys.executable, "-c", stuck, job.folder])
    try:
        job.cancel()
        assert job.status().message == "Cancelling"
        job.process.wait(60)
    finally:
        job.process.kill()
    assert job.status().state == "cancelled"
