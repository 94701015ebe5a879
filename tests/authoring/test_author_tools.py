import pytest

import fragrules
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
    assert found.classes.rows() == [
        ("BMP", 1, 1, 0.0, 1.0, None),
        ("PG", 2, 1, 0.5, 0.0, 0.5),
        ("all", 3, 2, 0.333, 0.5, 0.5),
    ]
    assert found.changes.select("change", "feature_id").rows() == [("lost", "b")]
    assert "1 gained, 0 lost" in cli("evaluate", spectra, labels, "--baseline", rules).stdout
    with pytest.raises(fragrules.FragrulesError, match="name no spectrum"):
        fragrules.evaluate(spectra, write(labels, "feature_id,name\nz,PG 34:1\n"))
