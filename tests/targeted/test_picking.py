import numpy as np
import polars as pl
import pytest

from fragrules import targeted
from fragrules.base.errors import InputError
from tests.targeted import simulated
from tests.targeted.simulated import gaussian, write_run

SECONDS = np.arange(0, 300, 0.5)


def noise(deviation=2.0, seed=0):
    return np.random.default_rng(seed).normal(100, deviation, len(SECONDS))


def picked(tmp_path, *intensities, **options):
    traces = [(500.0 + n, 184.1, SECONDS, values) for n, values in enumerate(intensities)]
    return targeted.pick(write_run(tmp_path / "run.mzML", traces), **options).peaks


def test_measures_equal_the_formulas_of_a_two_sided_gaussian(tmp_path):
    (peak,) = picked(tmp_path, gaussian(SECONDS, 150.2, 1e5, 2, 4) + noise()).to_dicts()
    height = 1e5 / (np.sqrt(np.pi / 2) * 6)
    assert peak["rt_min"] == pytest.approx(150.2 / 60, abs=0.015)
    assert (peak["area"], peak["height"]) == pytest.approx((1e5, height), rel=0.015)
    assert peak["fwhm_min"] == pytest.approx(1.1774 * 6 / 60, rel=0.02)
    assert (peak["asymmetry"], peak["tailing"]) == pytest.approx((4 / 2, 6 / 4), rel=0.1)
    assert peak["signal_to_noise"] == pytest.approx(height / 2, rel=0.25)


def test_the_limit_decides_and_noise_alone_has_no_peaks(tmp_path):
    """Heights of 500, 15 and 6 times the noise."""
    signal = sum(gaussian(SECONDS, t, n * 2 * 6.387) for t, n in ((60, 500), (120, 15), (180, 6)))
    traces = (signal + noise(), *(noise(seed=seed) for seed in range(1, 20)))
    for limit, times in ((10, [1, 2]), (5, [1, 2, 3]), (100, [1])):
        found = picked(tmp_path, *traces, signal_to_noise=limit)
        assert found["rt_min"].to_list() == pytest.approx(times, abs=0.02)
    assert picked(tmp_path, *traces, min_height=100).height == 1


def test_fused_isomers_are_split_and_have_no_foot_measures(tmp_path):
    peaks = picked(tmp_path, gaussian(SECONDS, 100, 1e5) + gaussian(SECONDS, 109, 1e5) + noise())
    assert peaks["area"].to_list() == pytest.approx([1e5, 1e5], rel=0.03)
    assert peaks["asymmetry"].count() == 0


def test_a_rising_baseline_is_taken_off(tmp_path):
    peaks = picked(tmp_path, gaussian(SECONDS, 150, 2e4) + noise() + SECONDS)
    assert peaks["area"].to_list() == pytest.approx([2e4], rel=0.05)


def test_flat_spiky_cut_off_and_noise_free_traces(tmp_path):
    spikes = np.where(np.arange(len(SECONDS)) % 70 == 9, 50.0, 0.0)
    traces = (SECONDS * 0, SECONDS * 0 + 7, spikes, gaussian(SECONDS, 301, 1e5))
    peaks = picked(tmp_path, *traces, gaussian(SECONDS, 120, 1e5))
    assert peaks["q1"].to_list() == [504]


def test_overlapping_windows_give_a_peak_once(tmp_path):
    values = gaussian(SECONDS, 150, 1e5) + noise()
    traces = [(500.0, 184.1, SECONDS[part], values[part]) for part in (np.s_[:400], np.s_[200:])]
    assert targeted.pick(write_run(tmp_path / "run.mzML", traces)).peaks.height == 1


def test_a_run_without_srm_and_a_repeated_name_are_refused(tmp_path):
    run = write_run(tmp_path / "run.mzML", [(0.0, 0.0, SECONDS, noise())])
    with pytest.raises(InputError, match="no SRM chromatograms"):
        targeted.pick(run)
    with pytest.raises(InputError, match="also named"):
        targeted.pick([run, run])


def test_discover_names_the_known_marks_the_isotope_and_lists_the_new(model, tmp_path):
    runs = []
    for seed in (1, 2):
        known = simulated.table(1, seed)["q1", "q3", "rt_min", "area"]
        isotope = known.head(1).with_columns(pl.col("q1") + 2, pl.col("area") * 0.08)
        new = known.head(1).with_columns(rt_min=9.0)
        runs.append(simulated.run_of(tmp_path / f"{seed}.mzML", pl.concat([known, isotope, new])))
    result = targeted.discover(runs, model=model)
    for _, peaks in result.peaks.drop_nulls("identity").group_by("sample"):
        assert peaks.sort("q1", "rt_min")["identity"].to_list() == [
            lipid[0] for lipid in sorted(simulated.LIPIDS, key=lambda lipid: lipid[1])
        ]
    assert result.peaks.filter(q1=502)["artifact"].to_list() == ["isotope +2"] * 2
    assert result.leads["q1", "rt_min", "samples"].rows() == [(500, pytest.approx(9, abs=0.03), 2)]


def test_real_runs_agree_with_another_reader_and_with_each_other(data):
    import gzip

    from pyteomics import mzml

    runs = sorted((data / "srm").glob("agilent_2[78]*"))
    first, second = targeted.pick(runs).peaks.partition_by("sample")
    tallest = (
        first.sort("height").unique("chromatogram", keep="last").filter(pl.col("height") > 1e4)
    )
    with gzip.open(runs[0]) as file:
        traces = {it["id"]: it for it in mzml.MzML(file, use_index=False).iterfind("chromatogram")}
    tops = [traces[name] for name in tallest["chromatogram"]]
    times = [trace["time array"][trace["intensity array"].argmax()] for trace in tops]
    assert tallest.height > 100
    assert ((tallest["rt_min"] - pl.Series(times)).abs() < 0.03).mean() > 0.9
    again = tallest.join(second, ["q1", "q3"])
    again = again.filter((pl.col("rt_min") - pl.col("rt_min_right")).abs() < 0.05)
    assert again["chromatogram"].n_unique() > 0.95 * tallest.height
