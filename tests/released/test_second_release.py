"""The files that release 0.2.0 added or extended. `pin.py` wrote them."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest

import fragrules
from fragrules import batch, quantify, targeted
from tests.released import surface
from tests.released.pin import HERE, relocate
from tests.released.test_released import PLANTED

SECOND = HERE / "0.2.0"


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(HERE / "0.1.0", tmp_path / "0.1.0")
    folder = Path(shutil.copytree(SECOND, tmp_path / "0.2.0"))
    relocate(folder, "/releases", tmp_path.as_posix())
    return folder


def test_parts_and_blocks_remain():
    then, now = json.loads((SECOND / "surface.json").read_bytes()), surface.shared_by_rules()
    assert {kind: set(names) - set(now[kind]) for kind, names in then["rules"].items()} == {
        "parts": set(),
        "blocks": set(),
    }


def test_class_files_load():
    files = sorted((SECOND / "classes").iterdir())
    assert sorted(fragrules.classes(rules=files)["class"]) == sorted(path.stem for path in files)


def test_a_file_of_standards_adds_its_site_and_mix():
    found = fragrules.annotate_spectra(
        # PI 16:0/16:0 with six deuteriums on the inositol, and so in its ion at 241.0119.
        {"precursor_mz": 815.5562, "polarity": "negative",
         "peaks": {152.9958: 20, 247.0495: 60, 255.2330: 100, 391.2255: 40}},
        rules="lipidms", classes=["PI"], internal_standards=[SECOND / "mixes.yaml"],
    )  # fmt: skip
    assert found.annotations.filter(rank=1)["species"].to_list() == ["PI 32:0(d6)"]


def test_a_record_repeats_the_run_with_its_decisions(stored):
    result = fragrules.annotate(config=stored / "annotated" / "run.json")
    assert result.lipids.sort("rt").select("species", "status").rows() == [
        ("PI 36:4", "confident"),
        ("PC 38:2", "confident"),
    ]
    assert "PC 18:0_20:2" in result.lipids["name"]
    assert_columns_remain(result, stored / "annotated")


def test_a_record_repeats_amounts_from_a_sheet_standards_and_pairs(stored):
    result = quantify.process(config=stored / "amounts" / "quantify.json")
    found = {name: values for name, *values in result.amounts.select("name", "a", "b").rows()}
    # The area over the standard's, times its amount and the factor, over the sample's weight.
    assert found["PC 34:1"] == pytest.approx([3 * 50 / 10, 4 * 50 / 20])
    assert found["PE 36:2"] == pytest.approx([0.5 * 50 * 2 / 10, 0.25 * 50 * 2 / 20])
    assert found["TG 52:2"] == pytest.approx([4 * 20 * 0.5 / 10, 12 * 20 * 0.5 / 20])
    assert set(result.amounts["unit"]) == {"pmol/mg"}
    assert_columns_remain(result, stored / "amounts")


def test_a_study_repeats_into_its_folder(stored):
    result = batch.process(config=stored / "study" / "run.json")
    assert set(result.amounts["species"]) == PLANTED
    assert_columns_remain(result, stored / "study")


def assert_columns_remain(result, folder):
    """Writing into the folder also shows that its files are still known as ours."""

    def columns():
        return {
            (path.name, column)
            for path in folder.glob("*.tsv")
            for column in pl.read_csv(path, separator="\t", n_rows=0).columns
        }

    then = columns()
    result.write(folder, report=False)
    assert then - columns() == set()


@pytest.mark.parametrize(
    ("folder", "kind", "table"),
    [
        ("annotated", fragrules.Result, "lipids"),
        ("study", batch.BatchResult, "amounts"),
        ("amounts", quantify.QuantifyResult, "amounts"),
        ("traced", batch.TraceResult, "isotopologues"),
        ("srm", targeted.Classification, "peaks"),
    ],
)
def test_folders_open(stored, folder, kind, table):
    result = fragrules.load(stored / folder)
    rows = (stored / folder / f"{table}.tsv").read_text("utf-8").count("\n") - 1
    assert type(result) is kind
    assert getattr(result, table).height == rows > 0
