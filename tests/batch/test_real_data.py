import polars as pl
import pytest

import fragrules
from fragrules import batch
from fragrules.chem.names import parse_name
from fragrules.io.table import read_table
from tests.batch.measures import DRIFTS, spreads, well_behaved, write_copies


def test_knock_outs(data):
    paths = sorted(data.glob("batch/faahKO_*"))
    with batch.Study(paths, preset="iontrap") as study:
        before, after = spreads(well_behaved(paths), study.align())
        features = study.result().features
    assert after <= before / 2
    for mz, rt in ((300.2, 3385), (326.2, 3415)):
        near = features.filter((pl.col("mz") - mz).abs() < 0.3, (pl.col("rt") - rt).abs() < 40)
        assert near["n_detected"].to_list() == [8]
        knocked, wild = (sum(near.select(f"^faahKO_{kind}.*$").row(0)) for kind in ("ko", "wt"))
        assert knocked >= 4 * wild


def test_warped_copies_give_the_same_lipids(data, tmp_path):
    run = data / "runs" / "serum_dda_pos.mzML.gz"
    plain, warped = (
        batch.process(
            write_copies(run, tmp_path / name, drifts), store=tmp_path / "store", fill=False
        )
        for name, drifts in (("plain", DRIFTS[:1] * 4), ("warped", DRIFTS))
    )
    assert warped.features.height <= 1.1 * plain.features.height
    before, after = (own.lipids.filter(pl.col("level") != "precursor") for own in (plain, warped))
    assert set(after["name"]) == set(before["name"])
    assert plain.lipids.height > 100


def test_uniform_labelling(data):
    table, targets = (data / "tracing" / f"xcms_13C_lipids_{n}.csv" for n in ("groups", "targets"))
    found = batch.trace(table, targets=targets).enrichment
    plain, fed = (found.filter(pl.col("sample").str.starts_with(s)) for s in ("C12", "C13"))
    assert plain["enrichment"].count() == fed["enrichment"].count() == 36
    assert plain["enrichment"].max() < 0.002 and fed["enrichment"].min() > 0.95


def test_msdial_keeps_its_ids_and_samples_and_mostly_agrees(data):
    path = data / "features" / "msdial_lipids_neg.txt"
    features = fragrules.annotate(path, preset="qtof").features
    theirs = read_table(path, ["Alignment ID"]).cells
    assert features["feature_id"].equals(theirs["Alignment ID"])
    assert features.columns[-72:] == theirs.columns[32:104]
    pairs = [
        (parse_name(own).species_key, parse_name(other.split("|")[0]).species_key)
        for own, other in zip(features["name"], theirs["Metabolite name"], strict=True)
        if own and other.startswith(("PC ", "PE ", "PI ", "PS ", "PG "))
    ]
    assert len(pairs) > 100 and sum(a == b for a, b in pairs) > 0.85 * len(pairs)


def test_plasma_features_with_their_spectra(data):
    table = data / "runs" / "lipidmatch_plasma_neg_features.csv"
    spectra = data / "runs" / "lipidmatch_plasma_neg.ms2"
    result = fragrules.annotate(table, spectra=spectra, polarity="negative")
    assert result.features.height == 4257 and result.features.columns[-1] == "neg_DD_6"
    assert {"PC 34:2", "LPC 16:0", "PI 38:4", "SM 34:1;O2"} <= set(result.lipids["species"])


@pytest.mark.parametrize(
    ("name", "features", "samples"),
    [("xcms_diffreport_lipids_neg.csv", 2566, 14), ("mzmine_modular_workshop.csv", 120, 2)],
)
def test_tables_without_spectra(data, name, features, samples):
    result = fragrules.annotate(data / "features" / name, polarity="negative")
    assert (result.features.height, result.samples.height) == (features, samples)
    assert result.features["rt"].max() < 3600
    assert set(result.annotations["level"]) <= {"precursor"}
