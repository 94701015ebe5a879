"""Ion mobility, on simulated runs."""

import numpy as np
import polars as pl
import pytest

from fragrules.annotation.annotator import Annotator
from fragrules.io.acquisition import classify, read_run
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.scans import DRIFT_TIME, FAIMS, INVERSE_K0, Mobility
from fragrules.model.settings import make_settings
from fragrules.signal.runs import run_evidence
from fragrules.signal.scan_facts import cross_section
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.mobility import planted_mobility, spread_over_mobility
from fragrules.simulation.sample import draw_sample
from tests.builders import eluting, scan
from tests.io.test_runs import edited

SETTINGS = make_settings(preset="qtof", classes=["PC", "PE", "PI", "PG", "PS", "SM"])


@pytest.fixture(scope="module")
def annotator():
    return Annotator(SETTINGS)


@pytest.mark.parametrize(
    ("mode", "windows", "merged"),
    [("dda", 1, False), ("dda", 1, True), ("dia", 1, False), ("dia", 4, True)],
    ids=["PASEF apart", "PASEF merged", "all-ion apart", "diaPASEF merged"],
)  # fmt: skip
def test_a_run_that_is_spread_over_mobility_keeps_its_names(
    tmp_path, annotator, mode, windows, merged
):
    instrument = Instrument(mode, -1, seconds=120, noise_points=30, windows=windows)
    scans = list(acquire(draw_sample(annotator.rules, -1, 50, 120, 3), instrument, 3))
    # In so crowded a DIA run, any further mass error tips close contests, with or without mobility.
    write_mzml(
        spread_over_mobility(scans, merged, 3, ppm_error=float(mode == "dda")), tmp_path / "a.mzML"
    )
    runs = classify(tmp_path, scans, -1), *read_run(tmp_path / "a.mzML")
    plain, spread = (annotator.annotate(run_evidence(run, "a", SETTINGS)) for run in runs)
    before, after = (
        set(own.annotations.filter(rank=1).select("name", "adduct").rows())
        for own in (plain, spread)
    )
    assert len(before) > 30
    assert len(before & after) >= 0.98 * len(before)
    features = spread.evidence.features
    assert features["intensity"].sum() == pytest.approx(
        plain.evidence.features["intensity"].sum(), 0.01
    )
    assert features["mobility"].to_numpy() == pytest.approx(
        planted_mobility(features["mz"]), abs=0.01
    )
    assert features["ccs"].null_count() == 0
    assert "isomers are not separated by mobility" in " ".join(spread.evidence.notes.info)


def over(unit, shares, step=0.0):
    """Two ions; `shares` says how much of each arrives at each mobility."""
    return [
        own._replace(rt=own.rt + step * turn, mobility=Mobility(unit, value))
        for turn, (value, parts) in enumerate(shares.items())
        for own in eluting([(700.5, 20, 1e5 * parts[0]), (800.5, 20, 1e5 * parts[1])], 40, floor=0)
    ]


@pytest.mark.parametrize(
    ("unit", "shares", "step", "expected"),
    [
        (FAIMS, {-45: (0.8, 0.1), -60: (0.2, 0.2), -30: (0, 0.7)}, 0.1, [-45, -30]),
        (DRIFT_TIME, {30: (0.5, 0), 31: (0.5, 0), 35: (0, 1)}, 0, [30.5, 35]),
        (DRIFT_TIME, {30: (0.5, 0), 31: (0.5, 0), 35: (0, 1)}, 0.001, [30.5, 35]),
    ],
)
def test_voltages_and_drift_times_are_summed_and_give_no_ccs(
    tmp_path, unit, shares, step, expected
):
    write_mzml(over(unit, shares, step), tmp_path / "a.mzML")
    (run,) = read_run(tmp_path / "a.mzML")
    features = run_evidence(run, "a", SETTINGS).features.sort("mz")
    assert (len(run.survey), features["mobility"].to_list()) == (80, expected)
    assert features["height"].to_list() == pytest.approx([1e5, 1e5], 0.01)
    assert features["ccs"].count() == 0


def test_pasef_sums_the_repeats_of_a_precursor_and_keeps_a_stated_ccs(tmp_path):
    isolated = {"precursor": 700.5, "low": 699.5, "high": 701.5}
    repeats = [
        scan(20.1 + n / 10, {184.07: 3}, 2, mobility=Mobility(INVERSE_K0, 1.4, 285.0), **isolated)
        for n in range(3)
    ]
    scans = sorted(over(INVERSE_K0, {1.4: (1, 0), 1.3: (0, 1)}) + repeats, key=lambda s: s.rt)
    found = run_evidence(classify(tmp_path, scans, 1), "a", SETTINGS)
    assert found.fragments["intensity"].to_list() == [9]
    assert found.features.sort("mz")["ccs"][0] == 285


@pytest.mark.parametrize("merged", [False, True])
def test_a_ccs_that_the_file_states_is_read(tmp_path, merged):
    mobility = Mobility(INVERSE_K0, 1.4, points=np.array([1.4]) if merged else None)
    selected = '<cvParam cvRef="MS" accession="MS:1000744"'
    ccs = '<cvParam cvRef="MS" accession="MS:1002954" name="collisional cross sectional area" '
    ccs += 'value="285.5" unitCvRef="UO" unitAccession="UO:0000324" unitName="square angstrom"/>'
    taken = scan(1, {184.07: 3}, 2, precursor=700.5, mobility=mobility)
    run = edited(tmp_path, [taken], selected, ccs + selected)
    assert run.dependent[0].mobility.ccs == 285.5


def test_cross_sections_agree_with_those_of_mzmine(data):
    table = pl.read_csv(next((data / "features").glob("mzmine4_tims*")), infer_schema_length=None)
    table = table.drop_nulls(["ion_mobility", "ccs", "charge"])
    own = table.select(cross_section(pl.col("ion_mobility"), pl.col("mz"), pl.col("charge")))
    # mzmine averages both columns over its samples, so a few rows disagree with themselves.
    assert np.quantile(np.abs(np.ravel(own) / table["ccs"].to_numpy() - 1), 0.9) < 0.002
