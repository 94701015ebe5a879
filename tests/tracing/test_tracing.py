import numpy as np
import polars as pl
import pyopenms
import pytest
from scipy.stats import binom

from fragrules import FragrulesError, batch
from fragrules.chem.formula import parse_formula
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.scans import Scan
from fragrules.tracing.abundance import Tracer, corrected_shares, correction_matrix
from tests.batch.studies import OPTIONS

ION, MZ = "C42H83NO8P", 760.58508  # PC 34:1 [M+H]+
STEPS = {"13C": 1.003355, "D": 1.006277}


def natural(formula, length):
    """OpenMS's isotope pattern, as an outside reference."""
    pattern = pyopenms.EmpiricalFormula(formula).getIsotopeDistribution(
        pyopenms.CoarseIsotopePatternGenerator(8)
    )
    shares = [peak.getIntensity() for peak in pattern.getContainer()]
    return np.pad(shares, (0, length - len(shares)))


def mixture(label):
    """70% unlabelled and 30% with sixteen labels."""
    rest = {"13C": "C26H83NO8P", "D": "C42H67NO8P"}[label]
    return 0.7 * natural(ION, 43) + 0.3 * np.roll(natural(rest, 43), 16)


def targets(folder, text="name,adduct,rt_s\nPC 16:0_18:1,[M+H]+,104\n"):
    (folder / "targets.csv").write_text(text)
    return folder / "targets.csv"


def test_an_unlabelled_ion_has_no_label():
    matrix = correction_matrix(parse_formula(ION), 42, Tracer("13C"))
    assert matrix[:, 0] == pytest.approx(natural(ION, 43), abs=1e-4)


def test_purity_is_corrected():
    measured = np.convolve(binom.pmf(np.arange(43), 42, 0.99), natural("H83NO8P", 43))[:43]
    matrix = correction_matrix(parse_formula(ION), 42, Tracer("13C", purity=0.99))
    assert corrected_shares(measured, matrix)[0][42] == pytest.approx(1, abs=1e-3)


def test_resolved_carbon_is_not_taken_from_deuterium():
    matrix = correction_matrix(parse_formula(ION), 82, Tracer("D", resolution=1e6))
    assert matrix[1, 0] / matrix[0, 0] == pytest.approx(83 * 0.000115, rel=0.01)


@pytest.mark.parametrize("label", ["13C", "D"])
def test_a_run_gives_its_labelled_share_despite_a_neighbour(tmp_path, label):
    mz, shares = MZ + STEPS[label] * np.arange(43), mixture(label)
    scans = []
    for time in np.arange(60, 140, 0.5):
        heights = 1e6 * shares * np.exp(-0.5 * ((time - 100) / 2) ** 2)
        heights[30] += 4e5 * np.exp(-0.5 * ((time - 105) / 2) ** 2)
        heights[35] += 2e6
        scans.append(Scan(time, 1, 1, mz[heights > 10], heights[heights > 10]))
    write_mzml(scans, tmp_path / "run.mzML")
    result = batch.trace(tmp_path / "run.mzML", targets=targets(tmp_path), label=label, **OPTIONS)
    detail = result.isotopologues
    assert detail["corrected"].gather([0, 16]).to_list() == pytest.approx([0.7, 0.3], abs=0.003)
    assert detail["intensity"][30] == 0 and detail["coelution"][30] < 0.7
    sites = {"13C": 42, "D": 82}[label]
    assert result.enrichment["enrichment"][0] == pytest.approx(0.3 * 16 / sites, abs=0.002)


def test_a_feature_table_and_the_command(cli, tmp_path):
    table = pl.DataFrame(
        {"mzmed": MZ + STEPS["13C"] * np.arange(43), "rtmed": 100.0, "fed": 1e6 * mixture("13C")}
    ).with_columns(unfed=1e6 * natural(ION, 43), empty=None)
    isomer = table.head(1).with_columns(mzmed=MZ + 5 * STEPS["13C"], rtmed=110.0)
    pl.concat([table, isomer]).write_csv(tmp_path / "table.csv")
    listed = targets(tmp_path, "name,formula,adduct,rt_s\nmine,C42H82NO8P,M+H,104\n")
    assert not cli("trace", tmp_path / "table.csv", "--targets", listed, "-o", tmp_path).returncode
    found = pl.read_csv(tmp_path / "enrichment.tsv", separator="\t")
    assert found["labelled"][:2].to_list() == pytest.approx([0.3, 0], abs=0.002)
    assert found["flags"].to_list() == [None, None, "not_found"]


def test_a_sodium_adduct_is_no_isotopologue_under_a_mass_error(tmp_path):
    """TG 48:3 with ammonium is 818.7232, with five 13C 823.7400, and with sodium 823.6786."""
    (tmp_path / "table.csv").write_text("mzmed,rtmed,a\n818.7432,900,100\n823.6986,900,30\n")
    listed = targets(tmp_path, "name,adduct,rt_s,mass_shift\nTG 48:3,M+NH4,900,0.05\n")
    assert batch.trace(tmp_path / "table.csv", targets=listed).enrichment["intensity"][0] == 100


def test_a_lipid_on_an_isotopologue_of_another_is_flagged(tmp_path):
    (tmp_path / "table.csv").write_text("mzmed,rtmed,a\n758.5694,300,100\n760.5851,301,80\n")
    listed = targets(tmp_path, "name,adduct,rt_s\nPC 34:2,M+H,300\nPC 34:1,M+H,300\n")
    result = batch.trace(tmp_path / "table.csv", targets=listed, precursor_tolerance="20ppm")
    assert ["overlap" in flags for flags in result.enrichment["flags"]] == [True, False]


def test_the_named_lipids_of_an_unlabelled_batch_show_no_label(written, store, study):
    result = batch.trace(written, store=store)
    found = result.enrichment.filter(sample="high")
    assert found.height == study.features.filter(pl.col("level") != "precursor").height
    assert found["enrichment"].null_count() == 0 and found["enrichment"].median() < 0.001


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,rt_s\nPC 34:1,100\n", r"targets\.csv:2: PC 34:1 needs an adduct"),
        ("name,adduct\nXY 34:1,M+H\n", r"targets\.csv:2: the rules cannot give"),
        ("name,adduct,rt\nPC 34:1,M+H,5\n", "may be minutes"),
        ("name_compound,compound,charge,labelling\na,C2X5,1,H\n", "--label is 13C"),
    ],
)
def test_bad_targets_are_placed(tmp_path, text, message):
    (tmp_path / "table.csv").write_text("mzmed,rtmed,a\n760.5851,301,80\n")
    with pytest.raises(FragrulesError, match=message):
        batch.trace(tmp_path / "table.csv", targets=targets(tmp_path, text), **OPTIONS)


def test_signal_with_neither_end_of_the_series_is_flagged(tmp_path):
    rows = "".join(f"{MZ + labels * STEPS['13C']},100,50\n" for labels in (30, 31))
    (tmp_path / "table.csv").write_text(f"mzmed,rtmed,a\n{rows}")
    result = batch.trace(tmp_path / "table.csv", targets=targets(tmp_path))
    assert "unanchored" in result.enrichment["flags"][0]
