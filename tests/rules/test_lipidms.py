"""rules/lipidms against LipidMS's own parameters and results."""

import csv

import pytest

import fragrules
from benchmarks.parity import RUNS, TABLES, agreement, annotate_run, annotate_tables
from fragrules.chem.chain import parse_composition
from fragrules.language.ruleset import load_rules

CLASSES = {
    "AcylCer": "ACer", "Car": "CAR", "PCo": "PC-O", "PCp": "PC-P", "PEo": "PE-O", "PEp": "PE-P",
    "Sph": "SPB", "SphP": "SPBP",
}  # fmt: skip


@pytest.fixture(scope="module")
def classes():
    return {lipid.name: lipid for lipid in load_rules(["lipidms"]).classes}


def table(data, name):
    with open(data / "lipidms" / name, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def split(cell):
    return [value for value in cell.replace("(empty)", "remainder").split("|") if value]


def test_there_are_29_classes_and_45_rule_sets(classes):
    entries = load_rules(["lipidms"]).entries
    assert len(classes) == 29
    assert len({(entry.lipid.name, entry.adduct.polarity) for entry in entries}) == 45


def test_rule_strings_are_lipidmss(data, classes):
    for row in table(data, "rules.tsv"):
        stem, polarity = row["function"][2:-3], 1 if row["function"].endswith("pos") else -1
        lipid = classes[CLASSES.get(stem, stem)]
        ions = [ion for ion in lipid.spec.ions if lipid.adduct(ion.adducts[0]).polarity == polarity]
        assert {a for ion in ions for a in ion.adducts} == set(split(row["adducts"]))
        for ion in ions if stem != "BA" else ():
            listed = zip(
                split(row["clfrags"]), split(row["ftype"]), split(row["clrequired"]), strict=True
            )
            assert [(str(c), c.excluding) for c in ion.class_fragments] == [
                ("NL-" * (kind == "NL") + text, role == "excluding") for text, kind, role in listed
            ]
            for position in range(1, 5):
                assert list(map(str, ion.chain_conditions(position))) == split(
                    row[f"chainfrags_sn{position}"]
                )
            # LipidMS writes sn1/sn1 for two chains' ions that are both listed under sn1.
            ratios = split(
                row["intrules"].replace("lysope_sn1/lysope_sn1", "lysope_sn1/lysope_sn2")
            )
            assert [str(rule.compare) for rule in ion.position_rules] == ratios


def test_adducts_are_lipidmss(data, classes):
    for row in table(data, "adducts.tsv"):
        adduct = classes["PC"].adduct(row["adduct"])
        assert (adduct.shift, adduct.charge, adduct.molecules) == (
            float(row["mdiff"]),
            int(row["charge"]),
            int(row["n"]),
        )


def test_blocks_agree_with_lipidms_within_a_millidalton(data, classes):
    bile, blocks = classes["BA"], classes["PC"].blocks
    for row in table(data, "masses.tsv"):
        name = {"CE": "ce"}.get(row["block"], row["block"])
        if name == "ba":
            mass = bile.spec.compounds[row["total"]].mass
        elif name == "baconj":
            mass = bile.blocks[{"G": "glycine", "T": "taurine"}[row["total"]]].formula.mass
        else:
            # LipidMS leaves the oxygens of bases and hydroxy acids out of its totals.
            oxygens = 2 * blocks[name].kinds.count("base") + (name in ("hfa", "fahfa"))
            core = parse_composition(row["total"])._replace(oxygens=oxygens)
            mass = (blocks[name].formula + core.formula).mass
        assert mass == pytest.approx(float(row["mass"]), abs=0.001), row


def test_chains_are_lipidmss(data, classes):
    listed = {row["total"] for row in table(data, "masses.tsv") if row["block"] == "fa"}
    assert set(map(str, classes["FA"].pools[0].chains())) == listed


@pytest.mark.parametrize("name", TABLES)
def test_parity_on_peak_tables(other_scripts, name):
    figures = agreement(annotate_tables(name), f"{name}_tables")
    assert figures["species"] >= 0.99
    assert figures["chains"] >= 0.98
    assert figures["extra"] <= 0.35


@pytest.mark.parametrize(("name", "least"), list(zip(RUNS, (0.90, 0.85), strict=True)))
def test_parity_from_raw_files(other_scripts, name, least):
    assert agreement(annotate_run(f"{name}.mzML.gz"), name)["species"] >= least


def test_mzml_and_mzxml_give_the_same_lipids(data):
    first, second = (annotate_run(f"serum_dda_pos.{ending}.gz") for ending in ("mzML", "mzXML"))
    assert first.height > 300
    assert sorted(first.select("name", "adduct").rows()) == sorted(
        second.select("name", "adduct").rows()
    )


@pytest.mark.parametrize("rules", ["lipidms", "standard"])
def test_liquids_five_species_are_found(data, rules):
    with open(data / "runs" / "liquid_nist_qc_pos_dda_results.tsv", encoding="utf-8") as file:
        chains = {row["Common Name"][3:-1] for row in csv.DictReader(file, delimiter="\t")}
    sums = {
        map(sum, zip(*(map(int, c.split(":")) for c in text.split("/")), strict=True))
        for text in chains
    }
    wanted = {"PC {}:{}".format(*pair) for pair in sums}
    found = fragrules.annotate(
        data / "runs" / "liquid_nist_qc_pos_dda.mzML.gz", rules=rules
    ).annotations
    assert len(wanted) == 5
    assert wanted <= set(found["species"])
