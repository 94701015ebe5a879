"""What someone without the measured data meets."""

import re
from pathlib import Path

from benchmarks import common, labelled
from benchmarks.__main__ import run

ROOT = Path(__file__).parents[1]


def test_a_missing_set_is_one_message_and_the_next_benchmark_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(common, "DATA", tmp_path)
    assert run(["accuracy", "targeted"]) == 1
    first, second = capsys.readouterr().err.splitlines()
    assert first.startswith(f"error: accuracy: {tmp_path / 'spectra' / 'tissue.mgf'} is missing")
    assert second.startswith("error: targeted: ") and "docs/data-sources.md" in second


def test_each_set_has_its_source_in_the_manual():
    page = (ROOT / "docs" / "data-sources.md").read_text("utf-8")
    code = "".join(path.read_text("utf-8") for path in (ROOT / "benchmarks").glob("*.py"))
    folders = {f"{name}/" for name in re.findall(r'\bdata\(f?"(\w+)', code)}
    assert len(folders) > 5
    sets = {*folders, *labelled.LIPIDS, *labelled.NO_LIPIDS}
    assert {name for name in sets if f"`{name}" not in page} == set()
