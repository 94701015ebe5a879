"""A first start compiles in one step. `.ci/check-install` shows that it leaves no kernel out."""

import uuid

import pytest

import fragrules
from fragrules.base.errors import FragrulesError
from fragrules.cli import first_start


@pytest.fixture
def steps(monkeypatch, tmp_path):
    taken, digest = [], uuid.uuid4().hex
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("fragrules.base.resources.code_digest", lambda: digest)
    monkeypatch.setattr("fragrules.simulation.warm_up.warm_up", lambda: taken.append("warm-up"))
    return taken


def test_only_the_first_start_compiles_and_before_it_reads(steps):
    for _ in range(2):
        progress = first_start.compiling_before_reading(lambda step, _: steps.append(step))
        progress("Loading rules", None)
        progress("Reading a.mzML", None)
    first = ["Loading rules", "Compiling kernels", "warm-up", "Reading a.mzML"]
    assert steps == [*first, "Loading rules", "Reading a.mzML"]


def test_a_mistake_does_not_wait_for_the_compiler(steps, tmp_path):
    (tmp_path / "a.mgf").write_text("BEGIN IONS\nPEPMASS=760.585\n184.073 9\nEND IONS\n")
    progress = first_start.compiling_before_reading(lambda *_: None)
    with pytest.raises(FragrulesError, match="PX"):
        fragrules.annotate(tmp_path / "a.mgf", classes=["PX"], progress=progress)
    assert steps == []
    fragrules.annotate(tmp_path / "a.mgf", polarity="positive", progress=progress)
    assert steps == ["warm-up"]
