import json
import subprocess
import sys

import numpy as np
import polars as pl
import pytest

import fragrules
from fragrules import insilico
from fragrules.base.errors import FragrulesError
from fragrules.insilico.kernels import match_isomers
from fragrules.insilico.peaks import peak_weights
from fragrules.language.fragmentation import load_parameters
from tests.builders import PG_FILE, write
from tests.insilico.samples import anion, cation, pe_spectrum, spectrum_file

PG_TEMPLATE = 'smiles: "C(O{sn1})C(O{sn2})COP(=O)(O)OCC(O)CO"\n'


def rank(folder, precursor, peaks, charge="1-", **options):
    options = {"preset": "qtof", "min_fcp": 0} | options
    return insilico.rank(spectrum_file(folder, precursor, peaks, charge), **options)


def call(result):
    return result.annotations.filter(rank=1).row(0, named=True)


@pytest.fixture(scope="module")
def pe(tmp_path_factory):
    return rank(tmp_path_factory.mktemp("pe"), *pe_spectrum(), min_fcp=0.6)


def test_a_pe_is_named_by_its_chains_without_positions(pe):
    top = call(pe)
    assert isinstance(pe, fragrules.Result)
    assert (top["name"], top["level"]) == ("PE 16:0_18:1", "molecular_species")
    assert (top["formula"], top["adduct"], top["classifier"]) == ("C39H76NO8P", "[M-H]-", "PE")
    assert (top["n_fragments"], top["explained"]) == (6, 1)
    assert top["fcp"] >= 0.6


def test_explained_peaks_have_formulas_and_chains(pe):
    rows = pe.evidence.filter(rank=1)
    assert rows["rule", "chain"].rows() == [
        ("C2H7NO4P-", None), ("C5H11NO5P-", None), ("C16H31O2-", "16:0"), ("C18H33O2-", "18:1"),
        ("C21H43NO7P-", "16:0"), ("C23H45NO7P-", "18:1"),
    ]  # fmt: skip
    assert rows["ppm"].abs().max() < 0.1


def test_the_score_is_metfrags_formula(tmp_path):
    precursor, _ = pe_spectrum()
    peaks = {anion("C16H31O2"): 50, anion("C18H33O2"): 100}
    expected = sum(
        (10 * mz / 717.5309) ** 1.84 * (9.99 * height) ** 0.59 / 358**0.47
        for mz, height in peaks.items()
    )
    top = call(rank(tmp_path, precursor, peaks, classes=["PE"]))
    assert top["fragmenter_score"] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("name", ["neg", "pos"])
def test_the_formula_gives_metfrags_own_scores(data, name):
    exponents = load_parameters().exponents
    table = pl.read_csv(data / "lipidfrag" / f"metfrag_result_{name}.csv", separator="|")
    for row in table.to_dicts():
        mz, height = np.array([p.split("_") for p in row["ExplPeaks"].split(";")], float).T
        energy = np.array(row["FragmenterScore_Values"].split(";"), float)
        terms = peak_weights(mz, height / 999, exponents) * energy**-exponents.energy
        score = terms.sum() * row["MonoisotopicMass"] ** -exponents.mass
        assert score == pytest.approx(row["FragmenterScore"], rel=2e-3)


@pytest.mark.parametrize("function", [match_isomers, match_isomers.py_func])
def test_the_kernel_agrees_with_trying_every_ion(function):
    random = np.random.default_rng(1)
    mass = np.sort(random.uniform(0, 50, (4, 12))).ravel()
    weight, chains = random.uniform(1, 2, 48), random.integers(0, 3, (9, 2)) * 14.0
    mz, carriers = np.sort(random.uniform(0, 100, 30)), np.array([1.0, 23.0])
    heights, sums = random.uniform(1, 9, 30), np.zeros((1, 9))
    function(
        np.array([0, 30]), mz, np.full(30, 0.3), heights, np.array([0]), np.arange(5) * 12,
        mass, weight, chains, carriers, sums, np.zeros(30, np.int64),
    )  # fmt: skip
    for total, (first, second) in zip(sums[0], chains, strict=True):
        ions = mass + np.repeat([0, first, second, first + second], 12) + carriers[:, None]
        best = ((np.abs(ions - mz[:, None, None]) <= 0.3) * weight).max(axis=(1, 2))
        assert total == pytest.approx(best @ heights)


def test_isotopes_profile_points_and_the_precursor_add_nothing(tmp_path):
    precursor, peaks = pe_spectrum()
    # At unit resolution an isotope peak would pass for a hydrogen shift.
    options = {"preset": "iontrap", "classes": ["PE"]}
    plain = call(rank(tmp_path, precursor, peaks, **options))
    peaks |= {mz + 1.00335: 0.1 * height for mz, height in peaks.items()}
    peaks |= {anion("C18H33O2") + 0.1: 70, precursor: 900}
    assert call(rank(tmp_path, precursor, peaks, **options))["score"] == plain["score"]


def test_a_tall_peak_one_unit_up_is_no_isotope(tmp_path):
    precursor, peaks = pe_spectrum()
    peaks[anion("C18H33O2") - 1.00335] = 20
    assert "C18H33O2-" in rank(tmp_path, precursor, peaks, classes=["PE"]).evidence["rule"]


def test_isomers_that_tie_take_the_last_rank_and_collapse_to_the_species(tmp_path):
    peaks = {cation("C5H15NO4P"): 100, cation("C5H12N"): 10, cation("C5H14NO"): 5}
    result = rank(tmp_path, cation("C42H83NO8P"), peaks, "1+", classes=["PC"], top=500)
    top = call(result)
    assert (top["name"], top["level"]) == ("PC 34:1", "species")
    best = result.candidates.filter(score=top["score"])
    assert top["isomers"] >= best.height > 1
    assert set(best["rank"]) == {best.height}
    few = rank(tmp_path, cation("C42H83NO8P"), peaks, "1+", classes=["PC"], top=1)
    assert few.candidates["rank"].to_list() == [best.height]


def test_one_chain_of_two_does_not_name_both(tmp_path):
    peaks = {anion("C18H33O2"): 100, anion("C5H11NO5P"): 10}
    assert call(rank(tmp_path, pe_spectrum()[0], peaks, classes=["PE"]))["name"] == "PE 34:1"


def test_a_plasmalogen_is_named_as_the_ether_that_it_cannot_be_told_from(tmp_path):
    peaks = {anion("C20H31O2"): 100, anion("C23H47NO6P"): 40, anion("C5H11NO5P"): 5}
    result = rank(tmp_path, anion("C43H77NO7P"), peaks, classes=["PE-O", "PE-P"])
    assert result.annotations["name", "class", "rank"].row(0) == ("PE O-18:1_20:4", "PE-O", 1)
    assert not result.candidates["name"].str.contains("P-").any()


def test_three_chains_and_metal_adducts(tmp_path):
    peaks = {cation("C37H69O4"): 100, cation("C39H69O4"): 60, cation("C37H67O4"): 90}
    peaks[cation("C37H68O4Na")] = 50
    result = rank(tmp_path, cation("C55H100O6Na"), peaks, "1+", classes=["TG"])
    assert call(result)["name"] == "TG 16:0_18:1_18:2"
    assert "C37H68NaO4+" in result.evidence["rule"]


@pytest.mark.parametrize(
    ("rarity", "ranks", "flags"), [(0, [2, 2], ["tied", "tied"]), (1, [1, 2], ["ambiguous", None])]
)
def test_classes_that_fit_alike_give_no_call_or_a_flagged_one(tmp_path, rarity, ranks, flags):
    text = PG_FILE.partition("examples")[0] + PG_TEMPLATE
    twin = text.replace("class: PG", f"class: XG\nrarity: {rarity}").replace("k: pg", "k: xg")
    rules = [write(tmp_path / "PG.yaml", text), write(tmp_path / "XG.yaml", twin)]
    peaks = {anion("C16H31O2"): 50, anion("C18H33O2"): 100}
    found = rank(tmp_path, anion("C40H76O10P"), peaks, rules=rules).annotations
    assert (found["rank"].to_list(), found["flags"].to_list()) == (ranks, flags)


def test_rarity_cannot_make_a_call_against_the_peaks(tmp_path):
    text = PG_FILE.partition("examples")[0]
    bmp = 'smiles: "C(O{sn1})C(O)COP(=O)(O)OCC(O)CO{sn2}"\n'
    rules = [
        write(tmp_path / "PG.yaml", text + PG_TEMPLATE + "rarity: 10\n"),
        write(tmp_path / "XG.yaml", text.replace(": PG", ": XG").replace("k: pg", "k: xg") + bmp),
    ]
    peaks = {anion("C16H31O2"): 50, anion("C18H33O2"): 100, anion("C37H70O8P"): 5}  # the PA ion
    result = rank(tmp_path, anion("C40H76O10P"), peaks, rules=rules)
    assert result.annotations["class", "rank"].rows() == [("XG", 2), ("PG", 2)]


def test_a_poor_fit_fails_the_threshold_but_stays_among_the_candidates(tmp_path):
    peaks = {anion("C2H7NO4P"): 1, 333.333: 100}
    result = rank(tmp_path, pe_spectrum()[0], peaks, min_fcp=0.6)
    assert result.annotations.is_empty()
    assert 0 < result.candidates.height <= 10
    assert any("fcp is below 0.6" in note for note in result.notes)
    result.write(tmp_path / "out")


@pytest.mark.parametrize(
    ("precursor", "peaks", "message"),
    [
        (716.5236, {281.2486: 1}, "fewer than 2"),
        (716.5236, {100.5: 1, 200.5: 1}, "no candidate explains"),
        (716.9, {100.5: 1, 200.5: 1}, "no candidate is within"),
    ],
)
def test_an_empty_result_says_why(tmp_path, precursor, peaks, message):
    result = rank(tmp_path, precursor, peaks, classes=["PE"])
    assert result.annotations.is_empty()
    assert message in " ".join(result.notes + result.warnings)


def test_a_run_json_brings_back_the_settings_and_names_what_it_does_not(tmp_path, pe):
    pe.write(tmp_path / "out", report=False)
    spectra, config = spectrum_file(tmp_path, *pe_spectrum()), tmp_path / "out" / "run.json"
    again = insilico.rank(spectra, config=config)
    assert again.annotations.equals(pe.annotations)
    assert again.warnings == []
    assert "another top" in insilico.rank(spectra, config=config, top=3).warnings[0]


def test_a_model_from_other_settings_is_warned_of(tmp_path, pe):
    assert pe.warnings == []
    other = rank(tmp_path, *pe_spectrum(), preset="orbitrap", classes=["PE"])
    assert "rough guide" in other.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_fcp": 60}, "between 0 and 1"),
        ({"top": 0}, "at least 1"),
        ({"max_q": 0.05}, "no q-values"),
        ({"rules": "lipidms"}, "template"),
    ],
)
def test_bad_options_are_refused(tmp_path, options, message):
    with pytest.raises(FragrulesError, match=message):
        rank(tmp_path, *pe_spectrum(), **options)


def test_the_command_writes_the_same_bytes_without_rdkit(tmp_path, pe):
    spectra, blocked = spectrum_file(tmp_path, *pe_spectrum()), "sys.modules['rdkit'] = None"
    command = [
        sys.executable,
        "-c",
        f"import sys; {blocked}; import fragrules.cli.main as m; m.main()",
    ]
    command += ["insilico", "rank", spectra, "--preset", "qtof", "-o", tmp_path / "cli"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "1 tentative lipids" in done.stdout, done.stderr
    pe.write(tmp_path / "api", report=False)
    for name in ("annotations.tsv", "evidence.tsv", "candidates.tsv", "features.tsv"):
        assert (tmp_path / "cli" / name).read_bytes() == (tmp_path / "api" / name).read_bytes()
    assert (tmp_path / "cli" / "report.html").is_file()
    assert not (tmp_path / "api" / "report.html").exists()
    assert json.loads((tmp_path / "cli" / "run.json").read_text())["insilico"]["min_fcp"] == 0.6


def test_both_polarities_are_tried_where_none_is_stated(tmp_path):
    result = rank(tmp_path, *pe_spectrum(), charge="")
    assert call(result)["name"] == "PE 16:0_18:1"
    assert "both were tried: 1 are read as negative" in result.warnings[0]
