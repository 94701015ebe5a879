import gzip
import json
import os
import re

import polars as pl
import pytest

import fragrules
from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.settings import make_settings
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample
from fragrules.simulation.truth import compare_with_truth
from tests.builders import PG_PEAKS, PG_PRECURSOR, mgf_text, write

TABLES = ("annotations.tsv", "evidence.tsv", "features.tsv")


def simulate(path, mode, polarity=-1, lipids=400, **more):
    instrument = Instrument(mode, polarity, **more)
    sample = draw_sample(checked_rules(make_settings()), polarity, lipids, instrument.seconds, 7)
    write_mzml(acquire(sample, instrument, 7), path)
    return sample


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = tmp_path_factory.mktemp("runs") / "échantillon 1.mzML"
    simulate(path, "dia")
    return path


def tables(folder):
    return [(folder / name).read_bytes() for name in TABLES]


@pytest.mark.parametrize(
    ("mode", "polarity", "windows"), [("dda", 1, 1), ("dia", -1, 1), ("dia", 1, 10)]
)
def test_simulated_lipids_are_found(tmp_path, mode, polarity, windows):
    sample = simulate(tmp_path / "a.mzML", mode, polarity, 150, windows=windows)
    found = compare_with_truth(fragrules.annotate(tmp_path / "a.mzML").annotations, sample)
    # DIA loses a lipid whose fragment merges with the same fragment of a close neighbour.
    assert found.species_found >= (0.9 if mode == "dda" else 0.75) * found.planted
    assert found.chains_found >= (0.75 if mode == "dda" else 0.55) * found.planted
    assert found.wrong <= 0.05 * found.calls


def test_ms1_alone_claims_only_precursors(run):
    found = fragrules.annotate(run, mode="ms1", rt_range=(100, 300)).annotations
    assert set(found["level"]) == {"precursor"}
    assert found["q_value"].null_count() == found.height
    assert found["rt"].is_between(100, 300).all()


def test_results_repeat_to_the_byte(run, tmp_path, cli):
    def threads(count):
        return {"env": os.environ | {"FRAGRULES_THREADS": count, "POLARS_MAX_THREADS": count}}

    options = ("--preset", "orbitrap", "--set", "ms1.min_height=900", "--no-report")
    assert cli("annotate", run, "-o", tmp_path / "a", *options, **threads("1")).returncode == 0
    record = json.loads((tmp_path / "a" / "run.json").read_text("utf-8"))
    assert record["settings"]["ms1"]["min_height"] == 900
    assert len(record["inputs"][0]["sha256"]) == len(record["rules"][0]["sha256"]) == 64
    again = cli(
        "annotate", "--config", "a/run.json", "-o", "b", "--no-report", cwd=tmp_path, **threads("4")
    )
    assert again.returncode == 0, again.stderr
    assert tables(tmp_path / "a") == tables(tmp_path / "b")


def test_every_name_has_its_evidence(run):
    result = fragrules.annotate(run)
    keys = ["feature_id", "name", "adduct"]
    named = result.annotations.filter(pl.col("level") != "precursor")
    assert named.height > 300
    bare = named.join(result.evidence, on=keys, how="anti")
    assert bare["flags"].fill_null("").str.contains("by_companion").all()
    shown = named.join(result.evidence, on=keys, how="semi")
    assert bare.join(shown, on=["adduct_group", "name"], how="anti").is_empty()
    assert result.evidence["coelution"].min() >= 0.8
    assert set(named["feature_id"]) <= set(result.features["feature_id"])


def test_a_changed_input_is_noticed_on_repeating(tmp_path):
    path = write(tmp_path / "a.mgf", mgf_text(PG_PRECURSOR, PG_PEAKS))
    fragrules.annotate(path).write(tmp_path, report=False)
    write(path, mgf_text(PG_PRECURSOR, PG_PEAKS, title="b"))
    assert "changed since" in fragrules.annotate(config=tmp_path / "run.json").warnings[0]


def test_bad_input_gets_one_message_and_spares_earlier_results(run, tmp_path, cli):
    fragrules.annotate(run).write(tmp_path / "out", report=False)
    before, whole = tables(tmp_path / "out"), run.read_bytes()
    cases = {
        "missing.mzML": (None, "no such file"),
        "empty.mzML": (b"", "empty"),
        "cut.mzML": (whole[: len(whole) // 2], "truncated"),
        "cut.mzML.gz": (gzip.compress(whole, 1)[:200_000], "truncated"),
        "other.mzML": (b"<html></html>", "neither mzML nor mzXML"),
        "run.raw": (b"\x01\xa1", "msconvert"),
        "peaks.csv": (b"mz,rt,int\n700,300,5\n", "--polarity"),
    }
    for name, (content, cause) in cases.items():
        if content is not None:
            (tmp_path / name).write_bytes(content)
        done = cli("annotate", tmp_path / name, "-o", tmp_path / "out")
        (message,) = [line for line in done.stderr.splitlines() if not line.endswith(" ...")]
        assert done.returncode == 1
        assert name in message and cause in message
    assert tables(tmp_path / "out") == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"preset": "orbitrapp"}, "did you mean orbitrap"),
        ({"precursor_tolerance": "5"}, "5ppm or 0.01Da"),
        ({"coelution": 8}, "coelution"),
        ({"ms1.min_hight": 3}, "did you mean min_height"),
        ({"rules": "standrad"}, "no such rules"),
        ({"classes": "PCC"}, "did you mean PC"),
        ({"rt_range": "300-100"}, "earlier to a later"),
    ],
)
def test_bad_settings(run, options, message):
    with pytest.raises(fragrules.FragrulesError, match=message):
        fragrules.annotate(run, **options)


def test_options_outrank_the_file_and_the_file_its_preset(tmp_path):
    config = write(
        tmp_path / "s.yaml", "format: 1\npreset: qtof\nprecursor_tolerance: 7ppm\ncoelution: 0.5\n"
    )
    settings = make_settings(config, coelution=0.9)
    assert (
        settings.precursor_tolerance.ppm,
        settings.fragment_tolerance.ppm,
        settings.coelution,
    ) == (7, 30, 0.9)
    with pytest.raises(fragrules.FragrulesError, match="later fragrules"):
        make_settings(write(config, "format: 2\n"))


def test_demo_says_that_it_is_simulated(tmp_path, cli):
    done = cli("demo", "-o", tmp_path, "--no-report")
    assert "This run is simulated" in done.stdout
    planted, named = map(int, re.search(r"Of (\d+) simulated lipids, (\d+)", done.stdout).groups())
    assert named >= 0.9 * planted


def test_mass_table(tmp_path, cli):
    assert cli("masses", "PC", "-o", tmp_path / "pc.tsv").returncode == 0
    table = pl.read_csv(tmp_path / "pc.tsv", separator="\t").filter(
        species="PC 34:1", adduct="[M+H]+"
    )
    assert table.select("formula", pl.col("mz").round(4)).rows() == [("C42H82NO8P", 760.5851)]


def test_an_input_is_never_replaced(tmp_path):
    table = write(tmp_path / "features.tsv", "mz\trt\tint\n760.5851\t300\t5\n")
    with pytest.raises(fragrules.FragrulesError, match="would be replaced"):
        fragrules.annotate(table, polarity="positive").write(tmp_path, report=False)
    assert table.read_text().endswith("300\t5\n")


def test_exports_leave_with_their_result_unless_changed(tmp_path):
    result = fragrules.annotate(write(tmp_path / "a.mgf", mgf_text(PG_PRECURSOR, PG_PEAKS)))
    result.write(tmp_path, report=False)
    edited, stale = fragrules.batch.export(result, tmp_path, formats="mgf,msp")
    write(edited, "mine")
    result.write(tmp_path, report=False)
    assert edited.exists() and not stale.exists()
