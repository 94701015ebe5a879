"""What a release promised: its public surface, and the simulated files that it wrote.

The files here are those of 0.1.0. They were written in a folder called /release, and are never
written again.
"""

import json
import re
import shutil
from pathlib import Path

import polars as pl
import pytest

import fragrules
from fragrules import batch, insilico, library, targeted
from fragrules.batch.store import Entry
from tests.released import surface

FIRST = Path(__file__).parent / "0.1.0"
PINNED = sorted(Path(__file__).parent.glob("*/surface.json"))
PLANTED = {"PI 36:4", "PC 38:2", "PC 44:2"}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture
def stored(tmp_path):
    folder = Path(shutil.copytree(FIRST, tmp_path / "release"))
    for path in (*folder.glob("*/run.json"), folder / "study" / "samples.tsv"):
        path.write_text(path.read_text("utf-8").replace("/release", folder.as_posix()), "utf-8")
    return folder


def breaks(then, now):
    """Why a call that suited the arguments `then` would fail with those `now`."""
    before, after = ([a["name"] for a in own if a["kind"] in POSITIONAL] for own in (then, now))
    known, kinds = {a["name"] for a in now}, {a["kind"] for a in now}
    found = [] if after[: len(before)] == before else [f"the order is now {after}"]
    for old in then:
        if not (old["kind"] in kinds if old["kind"].startswith("VAR") else old["name"] in known):
            found.append(f"{old['name']} is gone")
    needed = [
        {a["name"] for a in own if a["required"] and "VAR" not in a["kind"]} for own in (then, now)
    ]
    return found + [f"{name} is now required" for name in needed[1] - needed[0]]


@pytest.mark.parametrize("pinned", PINNED, ids=lambda path: path.parent.name)
def test_public_names_and_arguments_remain(pinned):
    then = json.loads(pinned.read_text("utf-8"))["names"]
    now = surface.names()
    assert set(then) - set(now) == set()
    assert {n: why for n, own in then.items() if own and (why := breaks(own, now[n] or []))} == {}


@pytest.mark.parametrize("pinned", PINNED, ids=lambda path: path.parent.name)
def test_commands_and_flags_remain(pinned):
    now = surface.commands()
    for name, then in json.loads(pinned.read_text("utf-8"))["commands"].items():
        assert set(then["flags"]) <= set(now[name]["flags"]), name
        assert set(now[name]["required"]) <= set(then["required"]), name
        assert now[name]["arguments"][: len(then["arguments"])] == then["arguments"], name


def test_what_is_public_since_the_first_release_is_described():
    """A new method or field is either described in the manual, or listed in `surface.INNER`."""
    manual = " ".join(p.read_text("utf-8") for p in (FIRST.parents[2] / "docs").glob("*.md"))
    new = set(surface.names()) - set(json.loads(PINNED[0].read_text("utf-8"))["names"])
    assert {n for n in new if not re.search(rf"[`.]{n.rpartition('.')[2]}\b", manual)} == set()


def test_rule_set_artifact_and_settings_files_are_valid(stored):
    files = ("PG.yaml", "set", "in_source.yaml", "srm.yaml", "settings.yaml")
    assert [
        p for p in fragrules.validate([stored / f for f in files]) if p.severity == "error"
    ] == []


@pytest.mark.parametrize("rules", ["PG.yaml", "set"])
def test_rules_name_their_lipid(stored, rules):
    result = fragrules.annotate(stored / "spectra.mgf", rules=stored / rules)
    assert result.annotations.filter(rank=1)["name"].to_list() == ["PG 16:0/18:1"]


@pytest.mark.parametrize("config", ["settings.yaml", "annotated/run.json"])
def test_settings_and_a_record_repeat_the_run(stored, config):
    inputs = stored / "a.mzML.gz" if config == "settings.yaml" else ()
    now = fragrules.annotate(inputs, config=stored / config).annotations
    then = pl.read_csv(stored / "annotated" / "annotations.tsv", separator="\t")
    columns = ("feature_id", "name", "adduct", "intensity")
    assert now.filter(rank=1).select(columns).rows() == then.filter(rank=1).select(columns).rows()
    assert set(then.columns) <= set(now.columns)


@pytest.mark.parametrize("folder", ["annotated", "study"])
def test_results_are_exported(stored, folder):
    batch.export(stored / folder, stored / "exported")
    listed = pl.read_csv(stored / "exported" / "inclusion_list.csv")
    assert set(listed["name"]) == {"PI 18:0/18:4", "PC 18:1/20:1", "PC 20:2/24:0"}
    assert (stored / "exported" / "spectra.mgf").read_text().count("BEGIN IONS") == 5


def test_a_study_repeats_into_its_folder_and_its_store_stays_whole(stored):
    store = stored / "study" / "store"
    entries = [Entry(index.parent) for index in store.rglob("entry.json")]
    then = pl.read_csv(stored / "study" / "lipids.tsv", separator="\t")
    result = batch.process(config=stored / "study" / "run.json", store=store)
    assert set(result.lipids["species"]) == PLANTED
    assert sorted(result.lipids["b"]) == pytest.approx(sorted(then["b"]), rel=0.02)
    assert len(entries) == 7
    assert all(entry.facts() is not None for entry in entries)
    shutil.copy(FIRST / "study" / "run.json", stored / "study")
    shutil.copy(FIRST / "study" / "samples.tsv", stored / "study")
    result.write(stored / "study", report=False)


def test_the_srm_model_names_peaks(stored):
    peaks = targeted.classify(stored / "srm-peaks.tsv", model=stored / "targeted-model.json").peaks
    assert peaks["identity"].to_list() == peaks["truth"].to_list()


def test_the_in_silico_model_gives_probabilities(stored):
    model = insilico.load_model(stored / "insilico-model.json")
    ranked = insilico.rank(stored / "spectra.mgf", model=model, classes=["PE"], min_fcp=0)
    best = ranked.annotations.filter(feature_id="pe", rank=1)
    assert best.select("species", "classifier").rows() == [("PE 34:1", "PE")]
    assert 0 <= best["fcp"][0] <= 1


def test_the_library_is_searched(stored):
    found = library.annotate(stored / "spectra.mgf", libraries=stored / "library")
    assert found.rank1.filter(feature_id="pg")["name"].to_list() == ["PG 16:0_18:1"]
