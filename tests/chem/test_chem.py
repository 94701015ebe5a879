import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyteomics import mass

from fragrules.base.errors import TextError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.chain import Composition, linkage, parse_chain_range, parse_composition, total
from fragrules.chem.formula import MASSES, parse_formula
from fragrules.chem.names import chain_name, parse_name
from fragrules.chem.tolerance import parse_tolerance


@pytest.mark.parametrize("element", [e for e in MASSES if e.isalpha() and e != "D"])
def test_element_masses_agree_with_pyteomics(element):
    assert MASSES[element] == pytest.approx(mass.calculate_mass(formula=element), abs=2e-5)


def test_labelled_formula():
    expected = mass.calculate_mass(formula="C[13]2CH2H[2]5O")
    assert parse_formula("[13C]2CH2D5O").mass == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("text", ["H20", "C02", "Xx2", "c2", "C2-H"])
def test_bad_formulas(text):
    with pytest.raises(TextError):
        parse_formula(text)


@pytest.mark.parametrize(
    ("text", "mz"),
    [
        ("M+H", 101.007276),
        ("M-H", 98.992724),
        ("M+NH4", 118.033826),
        ("2M+Na", 222.989221),
        ("M+Cl", 134.969401),
        ("M-2H", 48.992724),
        ("M-CH3", 84.977073),
        ("[M]+", 99.999451),
    ],
)
def test_adducts_count_the_electron(text, mz):
    assert parse_adduct(text).mz(100.0) == pytest.approx(mz, abs=2e-6)


@pytest.mark.parametrize(
    ("alias", "usual"),
    [("[M+FA-H]-", "[M+HCOO]-"), ("M+CHO2", "[M+HCOO]-"), ("[M+Hac-H]-", "[M+CH3COO]-"),
     ("M+OAc", "[M+CH3COO]-"), ("M-H2O+H", "[M+H-H2O]+"), ("M-2H", "[M-2H]2-")],
)  # fmt: skip
def test_aliases(alias, usual):
    assert str(parse_adduct(alias)) == usual


def test_a_doubtful_charge_must_be_stated():
    with pytest.raises(TextError, match="unclear"):
        parse_adduct("M+CH3COO-CH3")


@pytest.mark.parametrize(
    ("kind", "chain", "formula"),
    [("acyl", "18:1", "C18H32O"), ("alkyl", "16:0", "C16H32"), ("alkenyl", "18:0", "C18H34"),
     ("base", "18:1;O2", "C18H37NO2"), ("acyl", "18:1(d7)", "C18H25D7O")],
)  # fmt: skip
def test_what_a_chain_adds(kind, chain, formula):
    assert str(linkage([kind]) + parse_composition(chain).formula) == formula


chains = st.builds(Composition, st.integers(12, 40), *[st.integers(0, 4)] * 4)


@given(st.lists(chains, min_size=1, max_size=4))
def test_codes_add_like_chains(members):
    assert Composition.from_code(sum(chain.code for chain in members)) == total(members)
    assert parse_composition(str(members[0])) == members[0]


def test_ranges():
    listed = [str(chain) for chain in parse_chain_range("15-18:0-1;O even").chains()]
    assert listed == ["16:0;O", "16:1;O", "18:0;O", "18:1;O"]
    for text in ("18-16:0", "1-99999:0", "2:5", "16"):
        with pytest.raises(TextError):
            parse_chain_range(text)


def test_unplaced_chains_are_sorted_with_the_ether_first():
    members = [("acyl", Composition(16, 0)), ("alkyl", Composition(18, 1))]
    assert chain_name("PE", members, placed=False) == "PE O-18:1_16:0"
    assert parse_name("PE P-18:0/16:0").isomer_key == parse_name("PE O-18:1_16:0").isomer_key
    assert parse_name("PE 34:1").species_key != parse_name("PE O-34:1").species_key


def test_tolerances():
    assert parse_tolerance("20ppm or 5mDa").at([100, 1000]).tolist() == pytest.approx([0.005, 0.02])
    for text in ("5", "0ppm", "-3ppm", "9Da"):
        with pytest.raises(TextError):
            parse_tolerance(text)
