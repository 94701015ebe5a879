"""Lipids are decided with the whole run in view. Masses are from formulas."""

import polars as pl
import pytest

import fragrules
from benchmarks import real_runs
from benchmarks.other_scripts import as_rows
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import ELECTRON, parse_formula
from tests.builders import annotate_spectrum, annotate_tables, mgf_text, write

CHOLINE = 184.0733
SERIES = [(carbons, bonds) for carbons in range(32, 40, 2) for bonds in range(4)]
GIVEN = {"precursor_tolerance": "5ppm", "fragment_tolerance": "10ppm", "rt_tolerance": 4}


def mass(formula):
    return parse_formula(formula).mass


def pc(carbons, bonds, adduct="M+H"):
    return parse_adduct(adduct).mz(mass(f"C{carbons + 8}H{2 * (carbons - bonds) + 16}NO8P"))


def pe(carbons, bonds):
    return pc(carbons - 3, bonds)


def time(carbons, bonds):
    return 600 + 41 * (carbons - 34) - 53 * bonds


def run(folder, features=(), fragments=(), **settings):
    """A series of PCs, each with its head-group ion, and what is given."""
    own = [(pc(*species), time(*species), 1e6) for species in SERIES]
    heads = [(CHOLINE, rt, 5e5) for _, rt, _ in own]
    options = GIVEN | settings
    return annotate_tables(folder, [*own, *features], [*heads, *fragments], "positive", **options)


def first(result, mz):
    return result.annotations.filter((pl.col("mz") - mz).abs() < 1e-4).row(0, named=True)


def test_a_lipid_has_one_row_with_its_ions_summed(tmp_path):
    result = run(tmp_path, [(pc(34, 1, "M+Na"), time(34, 1), 1e5)])
    assert result.lipids["status"].to_list() == ["confident"] * len(SERIES)
    lipid = result.lipids.filter(name="PC 34:1").row(0, named=True)
    assert (lipid["adducts"], lipid["ms1"]) == ("[M+H]+ [M+Na]+", 1.1e6)
    sodium = first(result, pc(34, 1, "M+Na"))
    assert (sodium["name"], sodium["flags"]) == ("PC 34:1", "by_companion")
    # PC 36:4 as [M+H]+ lies 3 ppm away, and remains a rival for this ion.
    assert lipid["error_probability"] < sodium["error_probability"] < 0.1
    result.write(tmp_path / "out", report=False)
    assert pl.read_csv(tmp_path / "out" / "lipids.tsv", separator="\t").height == len(SERIES)


@pytest.mark.parametrize(("height", "status"), [(3e4, "artifact"), (9e5, "tentative")])
def test_a_salt_cluster_is_no_lipid_unless_it_is_too_tall(tmp_path, height, status):
    # 2 ppm from the ion of a PC with four carbons, three double bonds and two oxygens more.
    cluster = pc(34, 1) + mass("NaCH3COO")
    rules = write(
        tmp_path / "PX.yaml",
        "format: 1\nclass: PX\nformula: C8H20NO8P\nchains: [acyl, acyl]\n"
        "ions: [{adducts: [M+H], class_fragments: [C5H15NO4P+]}]\n",
    )
    result = run(tmp_path, [(cluster, time(34, 1), height)], rules=["standard", rules])
    found = first(result, cluster)
    assert (found["status"] == "artifact") == (status == "artifact")
    if status == "artifact":
        assert found["origin"].startswith("sodium acetate cluster of PC 34:1")
        assert result.lipids.height == len(SERIES)


@pytest.mark.parametrize(("height", "status"), [(3e4, "tentative"), (6e5, "confident")])
def test_a_head_group_ion_belongs_to_the_precursors_tall_enough_to_give_it(
    tmp_path, height, status
):
    sphingomyelin = parse_adduct("M+H").mz(mass("C41H83N2O6P"))
    found = first(run(tmp_path, [(sphingomyelin, time(34, 1), height)]), sphingomyelin)
    assert (found["name"], found["status"]) == ("SM 36:1;O2", status)
    assert (found["flags"] == "borrowed") == (status == "tentative")


@pytest.mark.parametrize(("late", "names"), [(0, ["PC 40:4"]), (-130, []), (170, [])])
def test_a_feature_without_fragments_is_tentative_only_where_it_should_elute(tmp_path, late, names):
    result = run(tmp_path, [(pc(40, 4), time(40, 4) + late, 1e5)])
    assert result.lipids.filter(status="tentative")["name"].to_list() == names


def test_a_run_without_fragments_names_the_series_and_not_the_strays(tmp_path):
    features = [(pc(*species), time(*species), 1e6) for species in SERIES]
    stray = (pc(36, 2), time(32, 3) + 7, 1e5)
    path = write(
        tmp_path / "a.csv",
        "mz,rt_s,intensity\n" + "".join(f"{a},{b},{c}\n" for a, b, c in [*features, stray]),
    )
    result = fragrules.annotate(path, polarity="positive", **GIVEN)
    assert set(result.annotations.filter(intensity=1e5)["status"]) == {"rival"}
    assert result.lipids["name"].sort().to_list() == [f"PC {c}:{d}" for c, d in SERIES]


@pytest.mark.parametrize(("like", "flag"), [(26, None), (52, "rt_outlier")])
def test_a_lone_species_does_not_vouch_for_its_own_time(tmp_path, like, flag):
    wider = [(pc(carbons, 0), time(carbons, 0), 1e6) for carbons in (26, 30, *range(40, 54, 2))]
    lone = (pe(24, 0), time(like, 0) + 15, 1e6)
    fragments = [(CHOLINE, rt, 5e5) for _, rt, _ in wider]
    fragments.append((lone[0] - mass("C2H8NO4P"), lone[1], 5e5))
    found = first(run(tmp_path, [*wider, lone], fragments), lone[0])
    assert (found["species"], found["flags"]) == ("PE 24:0", flag)


@pytest.mark.parametrize(
    ("rt", "flag"), [(time(36, 2) + 15, None), (time(32, 3) + 15, "rt_outlier")]
)
def test_a_rare_class_borrows_the_retention_curve_of_the_others(tmp_path, rt, flag):
    times = {
        (34, 1): time(34, 1) + 15,
        (34, 2): time(34, 2) + 15,
        (36, 1): time(36, 1) + 15,
        (36, 2): rt,
    }
    features = [(pe(*species), own, 1e5) for species, own in times.items()]
    losses = [(mz - mass("C2H8NO4P"), own, 1e5) for mz, own, _ in features]
    found = first(run(tmp_path, features, losses), pe(36, 2))
    assert (found["species"], found["flags"]) == ("PE 36:2", flag)
    assert (found["status"] == "confident") == (flag is None)


def test_a_class_that_elutes_at_one_time_is_not_held_to_the_curve_of_the_others(tmp_path):
    # The first five would elute together on any column.
    species = [(34, 0), (35, 1), (38, 3), (39, 4), (40, 5), (30, 0), (40, 1), (40, 2)]
    features = [(pe(*own), 500 + row, 1e5) for row, own in enumerate(species)]
    losses = [(mz - mass("C2H8NO4P"), rt, 1e5) for mz, rt, _ in features]
    result = run(tmp_path, features, losses)
    strays = [first(result, pe(*own)) for own in species[5:]]
    assert [own["name"] for own in strays] == ["PE 30:0", "PE 40:1", "PE 40:2"]
    assert [own["flags"] for own in strays] == [None] * 3


def test_chosen_classes_do_not_take_the_spectra_of_others(tmp_path):
    # PE 36:1 has the formula of PC 33:1, and a trace of a neighbour's choline ion.
    peaks = {pe(36, 1) - mass("C2H8NO4P"): 100, CHOLINE: 6}
    assert annotate_spectrum(tmp_path, pe(36, 1), peaks, "1+")["species"][0] == "PE 36:1"
    assert annotate_spectrum(tmp_path, pe(36, 1), peaks, "1+", classes="PC").is_empty()


def test_two_lipids_under_one_precursor_are_both_reported(tmp_path):
    peaks = {pe(36, 1) - mass("C2H8NO4P"): 100, CHOLINE: 100, 86.0964: 10}
    result = fragrules.annotate(write(tmp_path / "a.mgf", mgf_text(pe(36, 1), peaks, "1+")))
    assert result.lipids.select("species", "flags").sort("species").rows() == [
        ("PC 33:1", "mixed"),
        ("PE 36:1", "mixed"),
    ]


def test_a_tall_unexplained_head_group_ion_costs_more_than_a_tall_unknown_one(tmp_path):
    def score(other):
        peaks = {264.2686: 100, 282.2791: 10, 520.5088: 10, other: 100}
        return annotate_spectrum(tmp_path, 538.5194, peaks, "1+", **GIVEN)["score"][0]

    assert score(CHOLINE) < score(184.3) - 1


def test_a_lone_spectrum_has_errors_for_its_species_and_its_chains(tmp_path):
    acids = {mass("C16H31O2") + ELECTRON: 50, mass("C18H33O2") + ELECTRON: 100, 140.0118: 5}
    found = annotate_spectrum(tmp_path, 716.5236, acids).row(0, named=True)
    assert (found["name"], found["status"], found["q_value"]) == ("PE 16:0_18:1", "confident", None)
    assert 0 < found["error_probability"] < 0.05
    mixture = acids | {mass("C16H29O2") + ELECTRON: 45, mass("C18H35O2") + ELECTRON: 90}
    doubted = annotate_spectrum(tmp_path, 716.5236, mixture)["chain_error_probability"][0]
    assert 0 < found["chain_error_probability"] < doubted / 2


def test_what_recurs_all_through_the_run_is_background(tmp_path):
    times = range(450, 800, 35)
    lyso = [(496.3398, rt + 2, 1e6) for rt in times]
    result = run(tmp_path, lyso, [(CHOLINE, rt, 1e5) for _, rt, _ in lyso])
    found = result.annotations.filter(mz=496.3398, rank=1)
    assert found["status"].to_list() == ["artifact"] * len(times)
    assert "recurs" in found["origin"][0]


@pytest.mark.parametrize(("name", "fewest"), [("serum_dda_pos", 155), ("dia_neg", 290)])
def test_a_real_run_does_not_contradict_its_confident_names(other_scripts, name, fewest):
    result = real_runs.annotate(name)
    audit = other_scripts("audit_run").audit(as_rows(result.annotations))
    assert audit["lipids"] >= fewest
    assert audit["share"] <= 0.025
    if name == "serum_dda_pos":
        confident = set(result.lipids.filter(status="confident")["species"])
        assert {"TG 50:1", "TG 50:2", "TG 52:2", "TG 52:3", "TG 52:4"} <= set(
            result.lipids["species"]
        )
        assert not confident & {"PC O-35:7", "PC 31:2", "LPC 15:1", "BMP 34:0"}
