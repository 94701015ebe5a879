"""Infusions: detection, averaging and naming. Runs are simulated unless they come from `data`."""

import numpy as np
import polars as pl
import pytest

from fragrules.annotation.annotator import Annotator
from fragrules.base.errors import InputError
from fragrules.io.acquisition import classify
from fragrules.model.settings import make_settings
from fragrules.signal.runs import run_evidence
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample
from tests.builders import eluting, gaussian, scan

IONS = {500.3: 1e4, 600.4: 2e4, 700.5: 4e4, 700.56: 3e4, 800.6: 1e4, 900.7: 5e3}


def spray(count=40, level=lambda time: 1, more=lambda time: {}, **fields):
    return [
        scan(time, {mz: h * level(time) for mz, h in IONS.items()} | more(time), **fields)
        for time in range(count)
    ]


def ms2(rt, mz, peaks, half=0.0, **more):
    return scan(rt, peaks, 2, precursor=mz, low=mz - half, high=mz + half, **more)


def survey(run):
    return dict(zip(run.survey.mz.round(3).tolist(), run.survey.intensity.tolist(), strict=True))


@pytest.mark.parametrize(
    ("scans", "mode"),
    [
        (spray(), "infusion"),
        (spray(level=lambda time: 0.01 if time < 8 else 1), "infusion"),
        (spray(more=lambda time: {400.0 + time: 1e6}), "infusion"),
        (spray(2) + [ms2(2 + n, 400.2 + n, {184.07: 9}) for n in range(30)], "infusion"),
        (spray(2) + [ms2(2 + n, 400.2 + n * n / 9, {184.07: 9}) for n in range(30)], "dda"),
        (spray(more=lambda time: {650.5: gaussian(time, 20, 1e5) + 1}), "ms1"),
        (spray(12), "ms1"),
        (eluting([(mz, 20, h) for mz, h in IONS.items()], 40), "ms1"),
    ],
    ids=[
        "steady", "late spray", "spikes", "steps", "targets that the survey lacks",
        "one peak above a background", "a short excerpt", "one peak",
    ],
)  # fmt: skip
def test_an_infusion_is_a_run_in_which_nothing_elutes(scans, mode):
    assert classify("a", scans, 1).mode == mode


def test_the_stable_spray_is_averaged_and_what_does_not_repeat_is_dropped():
    def level(time):
        return 0.02 if time < 25 else 30 if time == 30 else (0.9, 1.1)[time % 2]

    scans = spray(40, level, lambda time: {555.5: 900} if time % 4 == 0 else {})
    run = classify("a", [own._replace(rt=0) for own in scans], 1, "infusion")
    assert survey(run) == pytest.approx(IONS, rel=0.02)
    assert "skipped 26 MS1 scans outside the stable spray" in run.notes.info


def test_a_height_comes_from_the_middle_of_the_narrowest_window():
    scans = [
        scan(0, {510: 80, 530: 80, 545: 80, 900: 7}, covers=(400, 1000)),
        scan(10, {510: 100, 530: 100, 535: 5}, kind="SIM", covers=(500, 540)),
        scan(20, {521: 3, 530: 100, 539: 40, 550: 9}, kind="SIM", covers=(520, 560)),
        scan(30, {510: 100, 521: 9, 539: 60}, kind="SIM", covers=(505, 545)),
    ]
    run = classify("a", scans, 1)
    assert survey(run) == {510: 100, 521: 9, 530: 100, 539: 40, 550: 9, 900: 7}


@pytest.mark.parametrize("repeats", [1, 3])
def test_windows_that_the_file_does_not_state_are_stitched(repeats):
    ions = np.arange(400.3, 700, 2)
    scans = [
        scan(3 * n, dict.fromkeys(ions[(ions > low) & (ions < low + 40)], 100))
        for n, low in enumerate(np.repeat(np.arange(400, 680, 20), repeats))
    ]
    assert survey(classify("a", scans, 1)) == dict.fromkeys(ions.round(3), 100)


def test_ions_of_an_ion_trap_are_gathered_despite_their_scatter():
    rng, heights = np.random.default_rng(0), {700.5: 1e5, 701.5: 4.3e4, 750.5: 5e4, 800.6: 1e4}
    scans = [scan(t, {mz + rng.normal(0, 0.04): h for mz, h in heights.items()}) for t in range(60)]
    features = run_evidence(classify("a", scans, 1, "infusion"), "a", make_settings()).features
    assert features["mz"].to_list() == pytest.approx(list(heights), abs=0.02)
    assert features["isotope"].to_list() == [0, 1, 0, 0]


def test_every_precursor_in_a_window_gets_the_mean_of_its_scans():
    taken = [
        ms2(40 + n, 700.3 + n / 1000, {184.07: 10 * (n + 4), 300.0 + n: 5}, energy=20)
        for n in range(3)
    ]
    taken += [ms2(44, 700.3, {184.07: 150}, energy=40), ms2(45, 0, {99: 9}), ms2(46, 450, {98: 9})]
    found = run_evidence(classify("a", spray() + taken, 1), "a", make_settings())
    owners = found.features["mz"].gather(found.fragments["feature"]).round(2)
    assert owners.to_list() == [700.5, 700.56]
    assert found.fragments["intensity"].to_list() == [100, 100]
    assert (found.isolation, found.features["rt"].count()) == (0.5, 0)
    assert "skipped 1 all-ion scans" in found.notes.warnings[0]


def test_an_infusion_without_a_survey_is_refused():
    run = classify("a", [ms2(1, 700.5, {184.07: 9})], 1, "infusion")
    with pytest.raises(InputError, match="needs MS1 scans"):
        run_evidence(run, "a", make_settings())


def test_a_simulated_infusion_is_named():
    settings = make_settings(classes=["PC", "PE", "PI", "PG", "PS"])
    annotator = Annotator(settings)
    sample = draw_sample(annotator.rules, -1, 30, 60, 2)
    instrument = Instrument("dda", -1, seconds=40, infused=True)
    run = classify("a", list(acquire(sample, instrument, 2)), -1)
    best = annotator.annotate(run_evidence(run, "a", settings)).annotations.filter(rank=1)
    named, planted = (
        set(best.filter(pl.col("level") != "precursor")["species"]),
        set(sample["species"]),
    )
    assert run.mode == "infusion"
    assert len(named & planted) >= 0.9 * len(planted)
    assert len(named - planted) <= 0.1 * len(planted)
