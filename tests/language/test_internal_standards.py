import pytest

import fragrules
from fragrules.base.errors import FragrulesError
from fragrules.chem.formula import parse_formula
from fragrules.chem.names import parse_name
from fragrules.language.ruleset import load_rules
from fragrules.language.standards import mix_members, shipped_members
from tests.builders import mgf_text, write

RULES = load_rules(["standard"])
D = 1.006277  # what one deuterium adds

# Each spectrum is that of the unlabelled lipid, with the ions that hold the label moved.
SHIPPED = {
    "PE 14:1_17:0 (d5)": (
        674.4766 + 5 * D,
        "1-",
        {140.0118: 3, 196.0380 + 5 * D: 8, 225.1860: 100, 269.2486: 40},
    ),
    "TG 17:0_17:0_17:1 (d5)": (
        864.8015 + 5 * D,
        "1+",
        {577.5190 + 5 * D: 100, 579.5347 + 5 * D: 50},
    ),
    "PC 32:0(d9)": (734.5694 + 9 * D, "1+", {184.0733 + 9 * D: 100, 86.0964 + 9 * D: 8}),
    "SM 34:2;O2(d9)": (745.5501 + 9 * D, "1-", {168.0431 + 6 * D: 20, 685.5290 + 6 * D: 100}),
    "Cer 18:1;O2(d7)/15:0": (524.5037 + 7 * D, "1+", {264.2686 + 7 * D: 100, 506.4932 + 7 * D: 30}),
    "PC 16:0(d31)_18:1": (
        804.5760 + 31 * D,
        "1-",
        {255.2330 + 31 * D: 40, 281.2486: 100, 744.5549 + 31 * D: 70},
    ),
    "CE 20:3(d7)": (692.6340 + 7 * D, "1+", {369.3516 + 7 * D: 100}),
}
OWN = {
    "PC 38:4(d9)": (810.6007 + 9 * D, "1+", {184.0733 + 9 * D: 100}),
    "PE 18:0(d35)_20:4": (
        766.5392 + 35 * D,
        "1-",
        {283.2643 + 35 * D: 40, 303.2330: 100, 196.0380: 5},
    ),
    "PG 16:0_18:1(d9)": (
        747.5182 + 9 * D,
        "1-",
        {152.9958: 8, 255.2330: 40, 281.2486 + 9 * D: 100},
    ),
    "BA TCA(d4)": (514.2844 + 4 * D, "1-", {79.9574: 60, 106.9808: 40, 124.0074: 100}),
}


def top_names(tmp_path, spectra, **settings):
    text = "".join(mgf_text(mz, peaks, z, i) for i, (mz, z, peaks) in enumerate(spectra.values()))
    found = fragrules.annotate(write(tmp_path / "in.mgf", text), **settings).annotations
    return found.filter(rank=1)["name"].to_list()


def test_shipped_standards_are_named_unasked(tmp_path):
    assert top_names(tmp_path, SHIPPED) == list(SHIPPED)
    assert not set(top_names(tmp_path, SHIPPED, shipped_standards=False)) & set(SHIPPED)


def test_any_other_standard_is_named_once_it_is_given(tmp_path):
    typed = ["PC 18:0/20:4 d9", "PE 18:0(d35)/20:4", "PG 34:1 d9 (ISTD)", "BA TCA-d4"]
    assert top_names(tmp_path, OWN, internal_standards=typed) == list(OWN)
    assert not set(top_names(tmp_path, OWN)) & set(OWN)


def test_a_file_adds_a_site(tmp_path):
    text = """\
format: 1
sites: {inositol: {formula: C9H19O11P, labels: [d6], ions: {C6H10O8P: 1}}}
mixes: {ours: {members: [PI 16:0/16:0 (d6)]}}
"""
    spectra = {"PI 32:0(d6)": (809.5186 + 6 * D, "1-", {241.0119 + 6 * D: 100})}
    given = [write(tmp_path / "ours.yaml", text)]
    assert top_names(tmp_path, spectra, internal_standards=given) == list(spectra)


@pytest.mark.parametrize(
    "name", ["XY 16:0(d3)", "FA 16:0(d40)", "PC 16:0/18:1/18:1 (d5)", "SPLOSH"]
)
def test_a_standard_that_no_class_can_give_is_refused(name):
    assert not RULES.can_search(name)
    with pytest.raises(FragrulesError, match="cannot give"):
        RULES.with_standards([name])


def test_every_shipped_standard_can_be_named():
    rules = RULES.with_standards([], shipped=True)
    assert all(rules.find(str(name)) for name in shipped_members())
    sizes = [len(mix_members(mix)) for mix in ("SPLASH", "equisplash", "UltimateSPLASH ONE")]
    assert sizes == [14, 13, 69]


def test_ultimate_splash_has_the_formulas_that_lipidxplorer_reports(data):
    rules = RULES.with_standards(["UltimateSPLASH"])
    found = [named for name in mix_members("UltimateSPLASH") for named in rules.find(str(name))]
    ours = {named.lipid.formula(named.code) for named in found}
    for row in (data / "infusion" / "lipidxplorer_results.tsv").read_text().splitlines()[1:]:
        _, ion, name, adduct = row.split("\t")[:4]
        neutral = parse_formula(ion.replace(" ", "")) + parse_formula("H")
        assert neutral - parse_formula("CH2O2" if adduct == "M+HCOO" else "") in ours, name


def test_only_the_fragments_that_hold_the_label_move():
    ions = fragrules.fragments("PC 17:0/14:1 (d5)", "M+HCOO")["formula"].to_list()
    assert {"C4H11NO4P-", "C7H10D5NO5P-", "C17H33O2-", "C38H68D5NO8P-"} <= set(ions)
    ions = fragrules.fragments("PC 16:0/16:0 (d9)", "M+HCOO")["formula"].to_list()
    assert {"C4H5D6NO4P-", "C16H31O2-", "C39H71D6NO8P-", "C23H41D6NO7P-"} <= set(ions)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("PC 17:0/14:1 d5", "PC 17:0/14:1 (d5)"),
        ("PC-d5 17:0/14:1", "PC 17:0/14:1 (d5)"),
        ("d5-TAG(17:0/17:1/17:0)", "TG 17:0/17:1/17:0 (d5)"),
        ("17:0-14:1 PC-d5", "PC 17:0/14:1 (d5)"),
        ("15:0-18:1(d7) PC", "PC 15:0/18:1(d7)"),
        ("15:0-18:1-d7-15:0 TG", "TG 15:0/18:1(d7)/15:0"),
        ("17:0 Lyso PE-d5", "LPE 17:0(d5)"),
        ("Cer d18:1-d7/15:0", "Cer 18:1;O2(d7)/15:0"),
        ("Cer d18:1/12:0 (ISTD)", "Cer 18:1;O2/12:0"),
        ("PC 33:1 d7 (ISTD)", "PC 33:1(d7)"),
        ("PC 31:1[M[2]H5]", "PC 31:1(d5)"),
        ("SM 18:1;O2/18:1(d9)", "SM 18:1;O2/18:1(d9)"),
        ("ST 27:1;O(d7)", "ST 27:1;O(d7)"),
        ("BA CA-d4", "BA CA(d4)"),
    ],
)
def test_spellings_of_labels(typed, name):
    assert str(parse_name(typed)) == name


def test_cholesterol_d7_keeps_its_own_class(tmp_path):
    spectra = {"ST 27:1;O(d7)": (404.3887 + 7 * D, "1+", {369.3516 + 7 * D: 100, 147.1168: 20})}
    assert top_names(tmp_path, spectra, classes=["ST-d7"], internal_standards=["SPLASH"]) == list(
        spectra
    )
