import re

import numpy as np
import pytest
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import fragrules
from fragrules.chem.chain import total
from fragrules.chem.formula import parse_formula
from fragrules.chem.smiles import write_smiles
from fragrules.language.ruleset import load_rules
from tests.builders import annotate_spectrum, mgf_text, write

CLASSES = load_rules(["standard"]).classes
WITH_CHAINS = [lipid for lipid in CLASSES if lipid.pools]


def drawn_chains(lipid, count=8):
    rng = np.random.default_rng(0)
    pools = [pool.chains() for pool in lipid.pools]
    drawn = ([pool[rng.integers(len(pool))] for pool in pools] for _ in range(10 * count))
    return [chains for chains in drawn if total(chains).code in lipid.species.codes][:count]


def test_each_class_has_examples_and_a_basis():
    assert len(CLASSES) >= 125
    for lipid in CLASSES:
        assert lipid.spec.examples and lipid.spec.title, lipid.name
        assert lipid.spec.basis.spectra or lipid.spec.basis.sources, lipid.name


def test_examples_also_win_against_all_other_classes(tmp_path):
    examples = [example for lipid in CLASSES for example in lipid.spec.examples]
    signs = {"positive": "1+", "negative": "1-"}
    text = "".join(
        mgf_text(e.precursor, e.peaks, signs[e.polarity], i) for i, e in enumerate(examples)
    )
    found = fragrules.annotate(write(tmp_path / "all.mgf", text)).annotations
    spectra = found.partition_by("feature_id")
    assert len(spectra) == len(examples)
    for example, readings in zip(examples, spectra, strict=True):
        own = readings.filter(name=example.expect)
        assert own.height, example
        # An ion that another lipid gives too wins by its companion, which a spectrum cannot show.
        if "companion_unchecked" not in (own["flags"][0] or ""):
            assert readings.filter(rank=1)["name"].to_list() == [example.expect]


@pytest.mark.parametrize("lipid", [c for c in WITH_CHAINS if c.spec.smiles], ids=lambda c: c.name)
def test_smiles_templates_have_the_classs_formula(lipid):
    for chains in drawn_chains(lipid):
        smiles = write_smiles(lipid.spec.smiles, list(zip(lipid.kinds, chains, strict=True)))
        assert parse_formula(CalcMolFormula(Chem.MolFromSmiles(smiles))) == lipid.formula(
            total(chains).code
        )


def test_a_plasmalogen_needs_its_own_ion(tmp_path):
    ether = {303.2330: 100, 464.3147: 30, 446.3041: 10}
    assert annotate_spectrum(tmp_path, 750.5443, ether)["name"].to_list() == ["PE O-18:1_20:4"]
    assert (
        annotate_spectrum(tmp_path, 750.5443, ether | {267.2693: 5})["name"][0] == "PE P-18:0/20:4"
    )


def test_triacylglycerols_never_get_positions(tmp_path):
    found = annotate_spectrum(tmp_path, 874.7858, {575.5034: 5, 577.5190: 100, 601.5190: 30}, "1+")
    assert found["name"][0] == "TG 16:0_18:1_18:2"
    assert not any(re.match("TG.*/", name) for name in found["name"])


@pytest.mark.parametrize(
    ("precursor", "peaks", "adduct"),
    [(782.5670, {146.9818: 100}, "[M+Na]+"), (798.5410, {739.4675: 100, 162.9557: 40}, "[M+K]+")],
)
def test_alkali_adducts(tmp_path, precursor, peaks, adduct):
    assert annotate_spectrum(tmp_path, precursor, peaks, "1+").select("name", "adduct").row(0) == (
        "PC 34:1",
        adduct,
    )
