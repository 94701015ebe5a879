"""Paths in a file start from that file, and a record repeats its run from any folder."""

import json
import shutil
from pathlib import Path

import pytest

import fragrules
from fragrules import batch, insilico, library
from tests.builders import write
from tests.insilico.test_metfrag import TABLE
from tests.insilico.test_training import score_table
from tests.released.test_released import FIRST

PLAIN = {"rules": "lipidms", "classes": ["PI", "PC"], "preset": "orbitrap"}
RUNS = {
    "annotate": (
        fragrules.annotate,
        "spectra.mgf",
        {"rules": "set", "in_source_rules": "in_source.yaml"},
    ),
    "batch": (batch.process, "samples.csv", PLAIN | {"standards": "standards.csv"}),
    "trace": (
        batch.trace,
        "samples.csv",
        PLAIN | {"targets": "targets.csv", "label": "D", "purity": 0.9},
    ),
    "trace of a table": (
        batch.trace,
        "table.csv",
        PLAIN | {"targets": "targets.csv", "polarity": "negative"},
    ),
    "library": (library.annotate, "spectra.mgf", {"libraries": "library"}),
    "rank": (
        insilico.rank,
        "spectra.mgf",
        {"model": "insilico-model.json", "classes": ["PE"], "min_fcp": 0, "top": 2},
    ),
    "train": (
        insilico.train,
        "scores.txt",
        {"polarity": "negative", "credit": "Lab", "min_fcp": 0.5},
    ),
    "metfrag": (
        insilico.rank_metfrag,
        "metfrag.csv",
        {"model": "insilico-model.json", "min_fcp": 0},
    ),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = Path(shutil.copytree(FIRST, tmp_path / "project"))
    write(folder / "standards.csv", "class,name,amount\nPI,PI 36:4,50\n")
    write(folder / "targets.csv", "name,adduct\nPI 36:4,[M-H]-\n")
    write(folder / "table.csv", "mz,rt_s,s1,s2\n857.5186,60,900,800\n858.5219,60,450,500\n")
    write(folder / "metfrag.csv", TABLE)
    score_table(folder / "scores.txt")
    monkeypatch.chdir(folder)
    return folder


@pytest.mark.parametrize("name", RUNS)
def test_a_record_repeats_from_any_folder(folder, monkeypatch, name):
    workflow, data, options = RUNS[name]
    first = workflow(data, **options)
    first.write("out", report=False)
    monkeypatch.chdir(folder.parent)
    again = workflow(config=Path("project", "out", first.RECORD_FILE))
    assert again.record == first.record
    assert all(table.equals(again.tables()[key]) for key, table in first.tables().items())


def test_every_path_of_a_settings_file_starts_from_it(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    study = PLAIN | {"study": "samples.csv", "batch": {"standards": "standards.csv"}}
    write(folder / "own.yaml", json.dumps(study))
    record = batch.process(config="project/own.yaml").record
    assert record["batch"]["standards"] == str(folder / "standards.csv")
    write(folder / "own.yaml", "inputs: [spectra.mgf]\nlibraries: [library]\n")
    assert "PG 16:0_18:1" in library.annotate(config="project/own.yaml").annotations["name"]


def test_a_misspelt_option_in_a_settings_file_is_refused(folder):
    with pytest.raises(fragrules.FragrulesError, match="purty"):
        batch.trace("samples.csv", config=write(folder / "own.yaml", "trace: {purty: 0.9}\n"))
