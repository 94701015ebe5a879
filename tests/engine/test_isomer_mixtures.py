"""Mixtures of triacylglycerols whose ions, the loss of each acid, are in proportion to amounts."""

from collections import Counter

import pytest
from pyteomics.mass import calculate_mass

from fragrules.annotation.annotator import Annotator
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence
from tests.builders import mgf_text, write

RULES = """\
format: 1
class: TG
formula: C3H8O3
chains: [acyl, acyl, acyl]
ions: [{adducts: [M+NH4], chain_fragments: {each: [cbdiff-dg_M+H-H2O]}, position_rules: [Unknown]}]
"""
PROTON, AMMONIA, C3H2 = 1.007276, 17.026549, 38.01565


def acid(chain):
    carbons, bonds = map(int, chain.split(":"))
    return calculate_mass(composition={"C": carbons, "H": 2 * (carbons - bonds), "O": 2})


def read(folder, mixture):
    """Each reported chain set, and whether it is ambiguous."""
    peaks = Counter()
    for chains, amount in mixture.items():
        protonated = C3H2 + sum(map(acid, chains.split("_"))) + PROTON
        for chain in chains.split("_"):
            peaks[round(protonated - acid(chain), 4)] += 1000 * amount
    write(folder / "_set.yaml", "format: 1\nchains:\n  acyl: [12-22:0-4 even]\n")
    settings = make_settings(rules=write(folder / "TG.yaml", RULES), calibrate=False)
    path = write(folder / "a.mgf", mgf_text(protonated + AMMONIA, peaks, "1+"))
    found = Annotator(settings).annotate(*load_evidence(path, settings)).search.table
    return {name[3:]: flag for name, flag in found.select("name", "ambiguous_chains").rows()}


@pytest.mark.parametrize(
    "mixture",
    [
        {"14:0_18:0_18:2": 1, "16:0_16:1_18:1": 1},
        {"12:0_18:1_18:1": 2, "14:0_16:0_18:2": 1, "16:0_16:1_16:1": 1},
        {"16:0_18:1_18:2": 10, "16:1_18:0_18:2": 1, "16:1_18:1_18:1": 4},
    ],
    ids=["two sets", "an absent set has the tallest ions", "all of a set's chains are in others"],
)
def test_the_sets_of_the_mixture_are_reported_and_no_other(tmp_path, mixture):
    assert set(read(tmp_path, mixture)) == set(mixture)


def test_a_choice_that_the_heights_decide_is_not_flagged(tmp_path):
    mixture = {"12:0_18:1_18:1": 2, "14:0_16:0_18:2": 1, "16:0_16:1_16:1": 1}
    assert read(tmp_path, mixture)["12:0_18:1_18:1"] is False


def test_a_choice_that_the_heights_leave_open_is_flagged(tmp_path):
    """The small ion of 16:1 may be of 16:1_18:1_18:1 or of 16:0_16:1_20:2."""
    mixture = {"16:0_18:1_18:2": 10, "14:0_18:1_20:2": 10, "16:1_18:1_18:1": 1.5}
    found = read(tmp_path, mixture)
    flags = sorted(("16:1" in name, flag) for name, flag in found.items())
    assert flags == [(False, False), (False, False), (True, True)]
