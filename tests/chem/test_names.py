import polars as pl
import pytest

from fragrules.chem.names import parse_name
from fragrules.io.labels import read_label_table
from fragrules.language.ruleset import load_rules
from fragrules.library.lipid_names import read_names

OLDER = {
    "PC(16:0/18:1)": "PC 16:0/18:1",
    "PC (16:0_18:2(9Z,12Z))": "PC 16:0_18:2",
    "FA 18:1(9Z)": "FA 18:1",
    "Cer d18:1/16:0": "Cer 18:1;O2/16:0",
    "Cer(t18:0/24:0)": "Cer 18:0;O3/24:0",
    "SM d34:1": "SM 34:1;O2",
    "PEtOH 16:0_18:1": "PEth 16:0_18:1",
    "FAHFA 16:0/18:1": "FAHFA 16:0/18:1;O",
    "FAHFA 16:0_18:1": "FAHFA 34:2;O2",
    "FAHFA 34:1": "FAHFA 34:2;O2",
    "TAG 52:2": "TG 52:2",
    "DAG(16:0/18:1(9Z)/0:0)": "DG 16:0/18:1/0:0",
    "Plasmenyl-PE(P-18:0/20:4)": "PE P-18:0/20:4",
}


def test_the_rules_find_older_spellings():
    rules = load_rules(["standard"])
    for older, name in OLDER.items():
        assert str(parse_name(older)) == name
        assert parse_name(older) == parse_name(name)
        assert rules.find(older) == rules.find(name)


def test_a_base_keeps_its_label():
    assert str(parse_name("Cer m18:1(d7)/16:0")) == "Cer 18:1;O(d7)/16:0"


@pytest.mark.parametrize("name", ["Plasmenyl-PC(16:0/18:1)", "CAR(18:1-OH)", "Cholic acid (CA)"])
def test_what_cannot_be_read_whole_has_no_chains(name):
    assert not parse_name(name).chains


def test_a_library_keeps_its_word_for_a_class_and_its_label():
    names = read_names(pl.Series(["TAG(16:0/18:1/18:1)", "PE P-18:0_18:1[D9]"]))
    assert names.species().to_list() == ["TAG 52:2", "PE O-36:2[D9]"]


def test_a_label_may_have_brackets(tmp_path):
    (tmp_path / "labels.csv").write_text("feature_id,name\na,PC(16:0/18:1)\n")
    assert read_label_table(tmp_path / "labels.csv")["a"].name == "PC(16:0/18:1)"


CATALOGUE = {
    "15:0-18:1(d7) PS (Na Salt)": "PS 15:0/18:1(d7)",
    "18:1(d7) Chol Ester": "CE 18:1(d7)",
    "14:1 cholesteryl-d7 ester": "CE 14:1(d7)",
    "18:1 (d7) MG": "MG 18:1(d7)",
    "d18:1-18:1(d9) SM": "SM 18:1;O2/18:1(d9)",
    "16:1 SM (d18:1/16:1)-d9": "SM 18:1;O2/16:1 (d9)",
    "d18:1 (d7)-15:0 Cer": "Cer 18:1;O2(d7)/15:0",
    "C16:1 Ceramide-d7 (d18:1-d7/16:1)": "Cer 18:1;O2(d7)/16:1",
    "C17 Ceramide (d18:1/17:0)": "Cer 18:1;O2/17:0",
    "Cholesterol-d7": "ST 27:1;O(d7)",
}


def test_standards_are_read_as_their_certificates_name_them():
    rules = load_rules(["standard"])
    assert {typed: str(parse_name(typed)) for typed in CATALOGUE} == CATALOGUE
    assert all(map(rules.can_search, CATALOGUE))


def test_labels_as_r_writes_them(tmp_path):
    (tmp_path / "labels.csv").write_text("Title,Lipid,Ion\na,PC 34:1,[M+H]+\nb,NA,NA\n")
    labels = read_label_table(tmp_path / "labels.csv")
    assert labels == {"a": ("PC 34:1", "M+H"), "b": ("", None)}
