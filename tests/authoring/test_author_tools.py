import polars as pl
import pytest

import fragrules
from fragrules.authoring.evaluation import by_class, judge
from tests.builders import PG_FILE, PG_PEAKS, PG_PRECURSOR, mgf_text, write


@pytest.fixture
def rules(tmp_path):
    return write(tmp_path / "PG.yaml", PG_FILE)


def explain(rules, lipid, peaks=PG_PEAKS):
    return fragrules.explain(
        write(rules.with_name("a.mgf"), mgf_text(PG_PRECURSOR, peaks)), lipid, rules=rules
    )


def test_fragments_lists_each_ion_with_its_rule(cli):
    table = fragrules.fragments("PC 16:0/18:1", "[M+H]+")
    ions = {(rule, chain): mz for rule, chain, mz in table.select("rule", "chain", "mz").rows()}
    assert ions[None, None] == 760.5851
    assert ions["C5H15NO4P+", None] == 184.0733
    assert ions["lysopc_M+H", "16:0"] == 496.3398
    assert "496.3398" in cli("fragments", "PC 16:0/18:1", "--adduct", "M+H").stdout


@pytest.mark.parametrize(
    ("name", "adduct", "cause"),
    [
        ("PCC 34:1", None, "did you mean PC"),
        ("PC 90:1", None, "chains"),
        ("PC 34:1", "M+Li", "choose from"),
    ],
)
def test_fragments_refuses_what_the_rules_cannot_give(name, adduct, cause):
    with pytest.raises(fragrules.FragrulesError, match=cause):
        fragrules.fragments(name, adduct)


@pytest.mark.parametrize(
    ("lipid", "called", "verdict"),
    [
        ("PG 16:0/18:1", True, "called as PG 16:0/18:1, rank 1"),
        ("PG 34:1", True, "called as PG 16:0/18:1"),
        ("PG 18:1/16:0", False, "position rules"),
        ("PG 16:1_18:0", False, "but as PG 16:0/18:1"),
        ("PG 36:1", False, "the nearest is a at 747.5182"),
    ],
)
def test_explain_gives_the_engines_verdict(rules, lipid, called, verdict):
    found = explain(rules, lipid)
    assert found.verdicts["called"].to_list() == [called]
    assert verdict in str(found)


def test_explain_shows_the_nearest_peak_of_a_failed_rule(rules):
    found = explain(rules, "PG 16:0_18:1", {153.02: 5, 255.2330: 40, 281.2486: 100})
    assert "class fragments are missing" in found.verdicts["verdict"][0]
    assert found.rules.filter(rule="C3H6O5P-").select("passed", "mz").row(0) == (False, 153.02)
    assert "nearest peak 153.0200" in str(found)


def test_evaluate_counts_by_class_and_against_a_baseline(tmp_path, rules, cli):
    no_head = {mz: height for mz, height in PG_PEAKS.items() if mz > 200}
    cases = {"a": PG_PEAKS, "b": no_head, "c": PG_PEAKS}
    spectra = write(
        tmp_path / "s.mgf", "".join(mgf_text(PG_PRECURSOR, p, title=t) for t, p in cases.items())
    )
    labels = write(
        tmp_path / "l.csv", "feature_id,name\na,PG 16:0_18:1\nb,PG 16:0_18:1\nc,BMP 34:1\n"
    )
    found = fragrules.evaluate(spectra, labels, rules=rules, baseline="standard")
    assert found.classes[:, :6].rows() == [
        ("BMP", 1, 1, 0.0, 1.0, None),
        ("PG", 2, 1, 0.5, 0.0, 0.5),
        ("all", 3, 2, 0.333, 0.5, 0.5),
    ]
    assert found.changes.select("change", "feature_id").rows() == [("lost", "b")]
    assert "1 gained, 0 lost" in cli("evaluate", spectra, labels, "--baseline", rules).stdout
    with pytest.raises(fragrules.FragrulesError, match="name no spectrum"):
        fragrules.evaluate(spectra, write(labels, "feature_id,name\nz,PG 34:1\n"))


def test_figures_tell_confident_names_and_those_by_mass_apart():
    calls = [
        ("right", "PG 16:0_18:1", "chains", "confident"),
        ("other chains", "PG 16:1_18:0", "chains", "confident"),
        ("mass", "PG 34:1", "precursor", "tentative"),
        ("wrong", "BMP 34:1", "species", "confident"),
        ("tie", "PG 34:1", "species", "confident"),
        ("tie", "BMP 34:1", "species", "tentative"),
    ]
    table = pl.DataFrame(calls, ["feature_id", "name", "level", "status"], orient="row")
    labels = dict.fromkeys([*table["feature_id"], "unnamed"], "PG 16:0_18:1")
    figures = by_class(judge(labels, table.with_columns(rank=1))).row(-1, named=True)
    assert figures == {
        "class": "all", "spectra": 6, "answered": 5, "species": 0.5, "wrong": 0.4, "chains": 0.167,
        "chains_wrong": 0.5, "by_mass": 0.167, "confident": 0.5, "confident_wrong": 0.25,
    }  # fmt: skip


def test_evaluating_nothing_fails_but_naming_nothing_warns(tmp_path, rules):
    text = mgf_text(PG_PRECURSOR, PG_PEAKS, title="a").replace("PEPMASS", "RTINSECONDS=50\nPEPMASS")
    spectra, labels = write(tmp_path / "s.mgf", text), tmp_path / "l.csv"
    write(labels, "feature_id,name\na,PG 16:0_18:1\n")
    for cause, options in {
        "none lies within rt_range": {"rt_range": (100, 200)},
        "no ions of their polarity": {"polarity": "positive"},
    }.items():
        with pytest.raises(fragrules.FragrulesError, match=f"no labelled spectrum was .*{cause}"):
            fragrules.evaluate(spectra, labels, rules=rules, **options)
    write(spectra, mgf_text(300.0, {100.0: 1}, title="a"))
    found = fragrules.evaluate(spectra, labels, rules=rules)
    assert found.classes["answered"][-1] == 0
    assert "no precursor of the rules" in found.warnings[0]
