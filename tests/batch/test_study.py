import json
import shutil

import numpy as np
import polars as pl
import pytest

from fragrules import FragrulesError, batch
from fragrules.io.mzml_writer import write_mzml
from fragrules.simulation.instrument import Instrument, acquire
from tests.batch.fixtures import DESIGN
from tests.batch.studies import OPTIONS, draw, row_of, write_run

NAMES = [row[0] for row in DESIGN]


def test_columns_follow_the_contract(written):
    header = (written / "features.tsv").read_text().splitlines()[0].split("\t")
    assert header[:4] == ["feature_id", "mz", "rt", "name"]
    assert header[-len(NAMES) :] == NAMES


def test_each_planted_ion_is_one_feature_with_its_amounts(study, planted):
    for ion in planted.filter(pl.col("species") != planted["species"][0]).to_dicts():
        row = row_of(study.features, ion)
        assert row["n_detected"] == len(NAMES)
        assert row["high"] / row["low"] == pytest.approx(3, rel=0.15)
        assert row["blank_ratio"] == pytest.approx(7 / 3 / 0.1, rel=0.2)
        assert row["qc_cv"] == pytest.approx(100 * np.std([1.8, 2.2], ddof=1) / 2, abs=7)


def test_names_agree_with_what_was_planted(study, planted):
    found = [(row_of(study.features, ion)["species"], ion["species"]) for ion in planted.to_dicts()]
    assert sum(name == truth for name, truth in found) >= 0.8 * len(found)


def test_the_drift_is_recovered(study):
    curves = study.retention.partition_by("sample", as_dict=True)
    times = np.linspace(50, 200, 10)
    high, low = (
        np.interp(times, curve["rt"] - curve["deviation"], curve["deviation"])
        for curve in (curves["high",], curves["low",])
    )
    assert high - low == pytest.approx(17 * np.sin(times / 70), abs=1)


def test_modes_mix(study):
    assert study.samples["mode"].to_list() == ["dda", "all-ion", "ms1", "dda", "dda", "ms1"]


def test_an_absent_lipid_is_filled_and_marked(study, planted):
    row = row_of(study.features, planted.row(0, named=True))
    marks = study.filled.filter(feature_id=row["feature_id"]).row(0)
    assert marks[1:] == (1, 0, 0, 0, 0, 0)
    assert row["low"] < 0.01 * row["high"]


def test_filling_recovers_a_peak_that_detection_missed(sheet, store, study, planted):
    """Peaks of the blank fall below the height limit, and drifted runs keep theirs."""
    limited = batch.process(sheet, store=store, **OPTIONS, **{"ms1.min_height": 5e5})
    gaps = 0
    for ion in planted.filter(pl.col("height") > 3e5, pl.col("height") < 4e5).to_dicts():
        filled, detected = row_of(limited.features, ion), row_of(study.features, ion)
        gaps += filled["n_filled"]
        assert filled["solvent"] == pytest.approx(detected["solvent"], rel=0.05)
        assert filled["low"] == pytest.approx(detected["low"], rel=0.05)
    assert gaps >= 2


def test_lipids_sum_their_adducts(study):
    merged = study.lipids.filter(pl.col("adducts").str.contains(" "))
    assert merged.height
    for lipid in merged.to_dicts():
        parts = study.features.filter(pl.col("feature_id").is_in(lipid["feature_ids"].split(" | ")))
        assert parts["species"].n_unique() == 1
        assert lipid["high"] == pytest.approx(parts["high"].sum())


def test_the_result_holds_what_a_report_draws(study, planted):
    row = row_of(study.features, planted.row(5, named=True))
    traces = study.chromatograms(row["feature_id"])
    tops = traces.sort("intensity").group_by("sample").last()
    assert sorted(tops["sample"]) == sorted(NAMES)
    assert np.abs(tops["rt"].to_numpy() - row["rt"]).max() < 2
    matched = study.evidence.filter(feature_id=row["feature_id"], name=row["name"])
    spectrum = study.spectra.filter(feature_id=row["feature_id"])
    assert matched.height and set(matched["mz"]) <= set(spectrum["mz"])
    assert study.tics["sample"].n_unique() == len(NAMES)
    with pytest.raises(FragrulesError, match="no feature"):
        study.chromatograms("nothing")


def test_steps_one_by_one_give_the_same_tables(sheet, store, study):
    with batch.Study(sheet, store=store, **OPTIONS) as steps:
        steps.pick_peaks()
        unaligned = steps.group(min_share=1).height
        steps.align()
        assert steps.group().height > 5 * unaligned
        steps.group(min_share=0.25)
        assert steps.result().features["name"].count() == 0
        steps.fill()
        steps.annotate()
        assert steps.result().features.equals(study.features)


def test_a_group_can_keep_a_rare_feature(sheet, store, planted):
    first = planted.row(0, named=True)
    with batch.Study(sheet, store=store, **OPTIONS) as steps:
        steps.align()
        with pytest.raises(ValueError, match="not enough"):
            row_of(steps.group(min_share=1), first)
        assert row_of(steps.group(min_group_share=1), first)["n_detected"] == 5


def test_run_json_repeats_the_study(written, store, study):
    assert batch.process(config=written / "run.json", store=store).features.equals(study.features)


def test_only_the_most_frequent_name_can_be_kept(sheet, store, study):
    kept = batch.process(sheet, store=store, keep="frequent", **OPTIONS)
    assert study.annotations["rank"].max() > 1
    assert kept.annotations.equals(study.annotations.filter(rank=1))


def test_a_rule_change_picks_no_peaks_again(sheet, store, study, tmp_path):
    from fragrules.base.resources import RULES

    rules = shutil.copytree(RULES / "lipidms", tmp_path / "rules")
    for expected in (0, 6, 0):
        with batch.Study(sheet, store=store, **OPTIONS | {"rules": rules}) as steps:
            steps.run()
        assert steps.reused == {
            "Finding peaks": (6, 6), "Naming": (expected, 6), "Filling gaps": (6, 6),
        }  # fmt: skip
        if expected:
            (rules / "PG.yaml").write_text((rules / "PG.yaml").read_text() + "\n# edited\n")


def test_a_damaged_entry_is_made_again_and_a_later_store_is_refused(sheet, store, study, tmp_path):
    own = shutil.copytree(store, tmp_path / "store")
    for path in own.glob("peaks/*/*features.parquet"):
        path.write_bytes(path.read_bytes()[:100])
    assert batch.process(sheet, store=own, **OPTIONS).features.equals(study.features)
    (own / "store.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(FragrulesError, match="format 2"):
        batch.process(sheet, store=own, **OPTIONS)


def test_a_run_that_switches_polarity_is_one_column(tmp_path, planted):
    shape = {"seconds": 260, "noise_points": 5, "mode": "ms1"}
    scans = [
        *acquire(planted, Instrument(polarity=-1, **shape), 1),
        *acquire(draw(1), Instrument(polarity=1, **shape), 2),
    ]
    write_mzml(sorted(scans, key=lambda scan: scan.rt), tmp_path / "both.mzML")
    write_run(tmp_path / "negative run.mzML", planted, 3)
    result = batch.process(tmp_path, **OPTIONS)
    assert result.sample_names == ["both", "negative run"]
    positive = result.features.filter(polarity="positive")
    assert positive["both"].count() == positive.height > 0
    assert positive["negative run"].count() == 0
    assert row_of(result.features, planted.row(3, named=True))["n_detected"] == 2


def test_a_run_without_peaks_is_kept_with_a_warning(tmp_path, planted):
    write_run(tmp_path / "empty.mzML", planted.with_columns(height=0.0), 1, background_ions=0)
    alone = batch.process(tmp_path, **OPTIONS)
    alone.write(tmp_path / "out")
    assert alone.features.height == 0
    write_run(tmp_path / "full.mzML", planted, 2)
    result = batch.process(tmp_path, **OPTIONS)
    assert "empty: no peak was found" in result.warnings
    assert result.filled["empty"].min() == 1


def test_normalisation(sheet, store, study, tmp_path):
    by_name = study.lipids.filter(pl.col("class") == "PG", pl.col("low") > 1e5).row(0, named=True)
    by_mass = study.features.filter(pl.col("class") == "PI", pl.col("low") > 1e5).row(0, named=True)
    path = tmp_path / "standards.csv"
    path.write_text(
        f"name,class,amount,mz,rt_s\n{by_name['name']},,50,,{by_name['rt']}\n"
        f"spiked,PI PE,2,{by_mass['mz']},{by_mass['rt']}\nPC 20:0,,1,,\n"
    )
    result = batch.process(sheet, store=store, standards=path, **OPTIONS)
    for raw, row in zip(study.lipids.to_dicts(), result.normalised.to_dicts(), strict=True):
        factor = {"PG": 50 / by_name["high"], "PI": 2 / by_mass["high"], "PE": 2 / by_mass["high"]}
        expected = raw["high"] * factor[raw["class"]] if raw["class"] in factor else None
        assert row["high"] == (expected and pytest.approx(expected, rel=1e-5))
    assert 'the internal standard "PC 20:0" was not found' in result.warnings
    path.write_text("name,class\nsome,PGG\n")
    with pytest.raises(FragrulesError, match=r"standards\.csv:2: no class"):
        batch.process(sheet, standards=path, **OPTIONS)


@pytest.mark.parametrize("option", [{"min_share": 25}, {"keep": "best"}, {"jobs": 0}, {"spam": 1}])
def test_bad_options_are_named(sheet, option):
    with pytest.raises(FragrulesError, match=next(iter(option))):
        batch.process(sheet, **OPTIONS, **option)


def test_a_standard_is_found_by_its_chains_and_a_missing_one_stops_the_sheets(
    sheet, store, study, tmp_path
):
    lipid = study.lipids.filter(pl.col("name").str.contains(r"^PG \d+:\d_")).row(0, named=True)
    first, second = lipid["name"].removeprefix("PG ").split("_")
    path = tmp_path / "standards.csv"
    path.write_text(f"name\nPG {second}/{first}\n")
    result = batch.process(sheet, store=store, standards=path, **OPTIONS)
    assert result.normalised["standard"].count()
    path.write_text(f"name,rt_s\n{lipid['name']},{lipid['rt'] + 1000}\n")
    result = batch.process(sheet, store=store, standards=path, **OPTIONS)
    assert any(f"the study has {lipid['name']}" in warning for warning in result.warnings)
    with pytest.raises(FragrulesError, match="no internal standard was found"):
        batch.export(result, tmp_path, formats="lipidr")
