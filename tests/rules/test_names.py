from collections import defaultdict

import pytest

import fragrules
from docs.class_table import goslin_formula, sample_names
from fragrules.chem.formula import parse_formula
from fragrules.chem.names import parse_name
from fragrules.language.ruleset import load_rules
from fragrules.language.standards import shipped_members
from tests.builders import annotate_spectrum, write

RULES = load_rules(["standard"])
NAMES = [
    (lipid, name, code)
    for lipid in RULES.classes
    for names in sample_names(lipid, 3)
    for name, code in names.items()
]


def test_goslin_agrees_on_the_formula_of_every_name_that_it_reads():
    labelled = RULES.with_standards([], shipped=True)
    found = [(str(name), labelled.find(str(name))[0]) for name in shipped_members()[::3]]
    read = set()
    for lipid, name, code in NAMES + [(own.lipid, name, own.code) for name, own in found]:
        if theirs := goslin_formula(name):
            assert parse_formula(theirs) == lipid.formula(code), name
            read.add(lipid.name)
    assert len(read) > 100 and "FAHFA" in read


def test_each_name_is_read_back_as_its_class_and_its_sum():
    for lipid, name, code in NAMES:
        assert (lipid, code) in [(own.lipid, own.code) for own in RULES.find(name)], name
        assert parse_name(name).species_key == parse_name(lipid.species_name(code)).species_key


def test_a_sum_composition_has_one_spelling():
    spellings = defaultdict(set)
    for lipid in RULES.classes:
        if lipid.head in ("PE", "PC", "LPE", "Cer", "FAHFA"):
            for name in map(lipid.species_name, lipid.species.codes.tolist()):
                spellings[parse_name(name).species_key].add(name)
    assert max(map(len, spellings.values())) == 1


@pytest.mark.parametrize(
    ("typed", "name"), [("FAHFA 36:1;O", "FAHFA 36:2;O2"), ("PE P-38:4", "PE O-38:5")]
)
def test_older_spellings_of_sums_are_still_found(typed, name):
    assert {own.lipid.species_name(own.code) for own in RULES.find(typed)} == {name}


@pytest.mark.parametrize(
    ("peaks", "name"),
    [
        ({378.2415: 30, 281.2486: 100, 283.2643: 60}, "NAPE 18:0_18:1/N-16:0"),
        ({406.2728: 30, 281.2486: 100, 255.2330: 60}, "NAPE 16:0_18:1/N-18:0"),
    ],
)
def test_the_chain_on_the_nitrogen_is_fixed_and_the_others_stay_open(tmp_path, peaks, name):
    assert annotate_spectrum(tmp_path, 982.7845, peaks)["name"].to_list() == [name]


def test_the_same_chains_with_another_at_the_fixed_position_are_another_lipid(tmp_path):
    peaks = {378.2415: 30, 406.2728: 30, 281.2486: 100, 283.2643: 50, 255.2330: 50}
    names = set(annotate_spectrum(tmp_path, 982.7845, peaks)["name"])
    assert names == {"NAPE 18:0_18:1/N-16:0", "NAPE 16:0_18:1/N-18:0"}


@pytest.mark.parametrize(
    ("pattern", "code"), [("{sn1}/N-{sn3}", "unknown-position"), ("{sn1}/{second}", "bad-value")]
)
def test_a_pattern_must_name_each_position(tmp_path, pattern, code):
    text = f"""\
format: 1
class: X
formula: H2O
chains: [acyl, acyl]
name_pattern: "{pattern}"
ions: [{{adducts: [M-H], class_fragments: [NL-H2O]}}]
"""
    assert [problem.code for problem in fragrules.validate(write(tmp_path / "X.yaml", text))] == [
        code
    ]
