"""Studies of infusions. Runs are simulated unless they come from `data`."""

import re

import numpy as np
import polars as pl
import pytest

import fragrules
from fragrules import batch
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.tables import NAMED
from tests.builders import eluting
from tests.io.test_infusion import IONS, ms2, spray

PC_H, PC_NA = 760.5851, 782.567


def infused(height, sodium=True):
    ions = {PC_H: height, PC_H + 1.00335: 0.46 * height}
    ions |= {PC_NA: height / 5, PC_NA + 1.00335: 0.46 * height / 5} if sodium else {}
    fragments = {184.0733: 1000, 86.0964: 40, 104.107: 30, 124.9998: 40, 496.3398: 20, 522.3554: 20}
    return [*spray(more=lambda time: ions), ms2(41, 760.6, fragments, 0.5)]


def study(folder, runs, **options):
    for name, scans in runs.items():
        write_mzml(scans, folder / f"{name}.mzML")
    return batch.process([folder / f"{name}.mzML" for name in runs], classes=["PC"], **options)


def test_infusions_are_grouped_by_mass_and_an_eluting_run_is_left_out(tmp_path):
    peak = eluting([(PC_H, 20, 1e5)], 40)
    runs = {"a": infused(1e5), "b": infused(2e5), "c": infused(5e4, sodium=False), "lc": peak}
    result = study(tmp_path, runs)
    assert result.lipids.select("species", "adducts", "a", "b", "c").rows() == [
        ("PC 34:1", "[M+H]+ [M+Na]+", 1.2e5, 2.4e5, 5e4)
    ]
    assert (result.features["rt"].count(), result.filled["c"].sum()) == (0, 2)
    assert "chromatographic run among infusions" in result.failed["lc"]
    assert not [text for text in result.warnings if "align" in text]
    assert result.page().charts[0].title == "Survey spectrum, positive"
    result.write(tmp_path / "out")


def test_a_steady_blank_among_chromatographic_runs_is_read_as_they_are(tmp_path):
    peak = eluting([(PC_H, 20, 1e5)], 40)
    result = study(tmp_path, {"a": peak, "blank": spray(), "b": peak})
    assert (result.failed, result.samples["mode"].to_list()) == ({}, ["ms1"] * 3)
    assert result.features["blank"].to_list() == [0]
    assert any(text.startswith("blank: nothing elutes") for text in result.warnings)


def test_the_report_of_an_infusion_shows_its_survey_spectrum(tmp_path):
    write_mzml(infused(1e5), tmp_path / "a.mzML")
    chart = fragrules.annotate(tmp_path / "a.mzML", classes=["PC"]).page().charts[0]
    sticks, named = chart.series
    assert np.unique(sticks.x).size == len(IONS) + 4
    assert (named.name, named.y.tolist()) == ("PC", [100, 20])


@pytest.fixture(scope="module")
def real(data):
    names = ("Ultimate_1", "Ult_05NIST_1", "Extraction_Blank_1_Ult", "pc_14-0_18-0_energies")
    result = fragrules.annotate([data / "infusion" / f"{name}.mzXML.gz" for name in names])
    named = result.annotations.filter(pl.col("status").is_in(NAMED))
    return {name: named.filter(source=f"{name}.mzXML.gz") for name in names}


def is_labelled():
    return pl.col("species").str.contains(r"\(d\d+\)")


@pytest.mark.parametrize("run", ["Ultimate_1", "Ult_05NIST_1"])
def test_the_standards_that_lipidxplorer_reports_are_named_with_its_intensities(data, real, run):
    pairs = []
    listed = pl.read_csv(data / "infusion" / "lipidxplorer_results.tsv", separator="\t")
    for mz, name, height in listed.select("mz", "lipidxplorer_name", run).rows():
        head, label, chains = re.match(r"(\w+?)(d\d) (\d+:\d+)", name).groups()
        is_it = pl.col("species").str.contains(rf"^{head} {chains}(;O2)?\({label}\)$")
        own = real[run].filter(is_it, (pl.col("mz") - mz).abs() < 0.01)
        pairs += [(own["intensity"][0], height)] if own.height else []
    assert len(pairs) >= 52
    assert np.corrcoef(np.log(pairs).T)[0, 1] >= 0.95


def test_the_blank_has_no_standard_and_the_standards_little_else(real):
    blank = real["Extraction_Blank_1_Ult"]
    assert blank.filter(is_labelled()).is_empty()
    others = real["Ultimate_1"].filter(~is_labelled(), status="confident")
    assert len(set(others["species"]) - set(blank["species"])) <= 3


def test_an_infused_standard_is_the_largest_lipid_of_its_file(real):
    tallest = real["pc_14-0_18-0_energies"].sort("intensity", "score")[-1]
    assert set(re.findall(r"\w+:?\d*", tallest["name"][0])) == {"PC", "14:0", "18:0"}
