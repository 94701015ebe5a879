import numpy as np
import pytest

from fragrules.chem.formula import parse_formula
from fragrules.chem.isotopes import carbon_step, envelope, expected_ratio, monoisotopic_share


def test_two_chlorines_follow_the_binomial():
    light, heavy = 0.7576, 0.2424
    expected = [light**2, 0, 2 * light * heavy, 0, heavy**2, 0]
    assert envelope(parse_formula("Cl2"), 6) == pytest.approx(expected)


def test_the_monoisotopic_share_is_that_of_all_atoms_together():
    expected = 0.9893**42 * 0.999885**82 * 0.99636 * 0.99757**8
    assert monoisotopic_share(parse_formula("C42H82NO8P")) == pytest.approx(expected)


def test_the_estimate_from_a_mass_is_near_a_lipids_own_ratio():
    lipid = parse_formula("C42H82NO8P")
    first, second = envelope(lipid, 2)
    assert expected_ratio(np.array(lipid.mass)) == pytest.approx(second / first, rel=0.1)
    assert carbon_step(np.array(42), 1) == pytest.approx(42 * 0.0107 / 0.9893)
