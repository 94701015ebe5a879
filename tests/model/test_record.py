"""One record lists what a workflow loaded, and the store's keys follow the same files."""

import json
import shutil

import pytest

import fragrules
from fragrules import batch, insilico, library, targeted
from fragrules.base.errors import FragrulesError
from fragrules.batch import store
from tests.builders import write
from tests.released.test_released import FIRST

BLOCK = """\
format: 1
class: X
formula: H2O
chains: [acyl]
blocks: {head: {formula: C6H13O7P}}
ions: [{adducts: [M-H], class_fragments: [NL-H2O]}]
"""


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(FIRST, tmp_path, dirs_exist_ok=True)
    write(tmp_path / "set" / "X.yaml", BLOCK)
    return tmp_path


def append_comment(path):
    write(path, path.read_text("utf-8") + "# mended\n")


@pytest.mark.parametrize(
    ("workflow", "data"),
    [
        (fragrules.annotate, "spectra.mgf"),
        (library.annotate, "spectra.mgf"),
        (insilico.rank, "spectra.mgf"),
        (batch.process, "samples.csv"),
    ],
)
def test_a_changed_neighbour_of_a_class_file_draws_a_warning(folder, workflow, data):
    rules = [folder / "set" / "PG.yaml", *["standard"] * (workflow is insilico.rank)]
    workflow(folder / data, rules=rules).write(folder / "out", report=False)
    config = folder / "out" / "run.json"
    assert not any("changed" in text for text in workflow(folder / data, config=config).warnings)
    append_comment(folder / "set" / "X.yaml")
    again = workflow(folder / data, config=config)
    assert sum("X.yaml: changed since" in text for text in again.warnings) == 1
    again.write(folder / "out", report=False)


def test_srm_results_list_their_model_and_artifact_rules(folder):
    files = {"model": folder / "targeted-model.json", "artifact_rules": folder / "srm.yaml"}
    record = targeted.classify(folder / "srm-peaks.tsv", **files).record
    assert {*map(str, files.values())} <= set(record.paths("loaded"))


@pytest.mark.parametrize("workflow", [fragrules.annotate, library.annotate, batch.process])
def test_a_record_of_a_later_format_is_refused(folder, workflow):
    later = json.loads((folder / "study" / "run.json").read_text()) | {"format": 2}
    with pytest.raises(FragrulesError, match="format 2 needs a later"):
        workflow(config=write(folder / "later.json", json.dumps(later)))


def test_stored_results_follow_rule_files_and_code(folder, monkeypatch):
    def reused():
        options = {
            "rules": folder / "set" / "PG.yaml",
            "in_source_rules": folder / "in_source.yaml",
        }
        with batch.Study(folder / "a.mzML.gz", store=folder / "store", **options) as study:
            study.annotate()
        return [stored for stored, _ in study.reused.values()]

    assert [reused(), reused()] == [[0, 0], [1, 1]]
    for file in ("set/X.yaml", "in_source.yaml"):
        append_comment(folder / file)
        assert reused() == [1, 0]
    monkeypatch.setattr(store, "code_digest", lambda: "mended")
    assert reused() == [0, 0]
