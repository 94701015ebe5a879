from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fragrules.base.errors import FragrulesError, TextError
from fragrules.chem.formula import parse_formula
from fragrules.insilico.chain_sets import chain_sets
from fragrules.insilico.fragments import _connected_sets, connected_parts, fragment
from fragrules.insilico.molecule import parse_smiles
from fragrules.insilico.templates import drawable
from fragrules.language.fragmentation import SHIPPED_DATA, load_parameters
from fragrules.language.lipid_class import Pool
from fragrules.language.ruleset import load_rules
from fragrules.model.notes import Notes
from tests.builders import write
from tests.insilico.samples import CERAMIDE, POPC

PARAMETERS = load_parameters()


def energies(smiles, parameters=PARAMETERS):
    found = fragment(parse_smiles(smiles), (), parameters)
    return {str(found.formula(row)): energy for row, energy in enumerate(found.energy)}


@pytest.mark.parametrize(
    "smiles",
    [POPC, CERAMIDE, "c1ccc2[nH]ccc2c1", "O=c1ccsc(N)n1", "C%12CC%12S(=O)(=O)O", "C#CBr", "C1CC=1"],
)
def test_smiles_give_the_formula_that_rdkit_gives(smiles):
    chem = pytest.importorskip("rdkit.Chem")
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    assert parse_smiles(smiles).formula == parse_formula(CalcMolFormula(chem.MolFromSmiles(smiles)))


def test_isotopes_count_and_an_ion_counts_as_its_neutral_form():
    assert str(parse_smiles("[2H][13CH2]C(=O)[O-]").formula) == "C[13C]H3DO2"


@pytest.mark.parametrize("smiles", ["C(C", "C1CC", "C)C", "C.C", "[Xx]", "", "C{sn1}"])
def test_broken_smiles_are_refused(smiles):
    with pytest.raises(TextError):
        parse_smiles(smiles)


def test_every_shipped_template_draws_its_class():
    notes, classes = Notes(), load_rules(["standard"]).classes
    assert len(drawable(classes, notes)) > 40
    assert notes.warnings == []


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), max_size=10), st.integers(1, 3))
def test_connected_sets_match_a_search_of_all_subsets(pairs, depth):
    pairs = tuple((a, b) for a, b in pairs if a != b)
    expected = []
    for inside in (set(c) for size in range(1, 8) for c in combinations(range(7), size)):
        reached = {min(inside)}
        for _ in inside:
            reached |= {n for pair in pairs if reached & set(pair) for n in pair} & inside
        if reached == inside and sum((a in inside) != (b in inside) for a, b in pairs) <= depth:
            expected.append(sorted(inside))
    found = [np.flatnonzero(row).tolist() for row in _connected_sets(7, pairs, depth)]
    assert sorted(found) == sorted(expected)


def test_parts_are_numbered_in_order_of_appearance():
    assert connected_parts(6, [(5, 3), (3, 0), (4, 2)]) == [0, 1, 2, 0, 2, 0]


def test_carbon_bonds_never_break():
    assert list(energies("CCCC=CCC")) == ["C7H14"]


def test_an_ester_gives_acid_and_alkene_or_ketene_and_alcohol_at_the_bond_energy():
    found = energies("CCCC(=O)OCC")
    assert [found[name] for name in ("C4H8O2", "C2H4", "C4H6O", "C2H6O")] == [358] * 4
    assert found["C4H7O2"] == 358 + 413  # the radical
    assert "C4H10O2" not in found  # one bond moves at most one hydrogen


def test_a_phosphocholine_gives_its_known_neutrals():
    found = energies(POPC)
    assert found["C5H14NO4P"] == 358  # phosphocholine
    assert found["C41H80NO8P"] == found["C39H73O8P"] == 305  # less CH2; less trimethylamine
    assert found["C3H7O5P"] == 2 * 358 + 335  # glycerophosphate less water: three bonds
    assert "C3H7O5P" not in energies(POPC, PARAMETERS.model_copy(update={"depth": 1}))


def test_bond_energies_are_data(tmp_path):
    text = (SHIPPED_DATA / "fragmentation.yaml").read_text()
    own = load_parameters(write(tmp_path / "own.yaml", text.replace("C-O: 358", "O-C: 100")))
    assert energies("CCOCC", own)["C2H6O"] == 100
    assert own.fingerprint != PARAMETERS.fingerprint
    with pytest.raises(FragrulesError, match=r"bad\.yaml:\d+.*no element"):
        load_parameters(write(tmp_path / "bad.yaml", text.replace("C-O: 358", "C-Q: 1")))


def test_a_polymer_is_refused_before_it_exhausts_memory():
    with pytest.raises(TextError, match="limit"):
        energies("CCO" * 60)


@pytest.mark.parametrize("positions", [1, 2, 3, 4])
def test_chain_sets_are_all_the_sets_of_a_sum(positions):
    pool = Pool("acyl", np.array([14, 15, 16, 17, 18]), np.array([0, 1, 0, 1, 0]))
    codes, rare = chain_sets((pool,) * positions, 16 * positions, [])
    expected = [s for s in product(range(14, 19), repeat=positions) if sum(s) == 16 * positions]
    assert sorted(map(tuple, codes.tolist())) == expected
    assert rare.tolist() == (codes % 2).sum(axis=1).tolist()


def test_swapped_chain_sets_are_listed_once_and_rare_ones_give_way(monkeypatch):
    pool = Pool("acyl", np.array([14, 15, 16, 17, 18]), np.array([0, 1, 0, 1, 0]))
    assert chain_sets((pool, pool), 32, [(1, 0)])[0].tolist() == [[14, 18], [16, 16], [15, 17]]
    monkeypatch.setattr("fragrules.insilico.chain_sets.MAX_ISOMERS", 2)
    assert chain_sets((pool, pool), 32, [(1, 0)])[0].tolist() == [[14, 18], [16, 16]]
