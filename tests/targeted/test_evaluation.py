import numpy as np
import polars as pl
import pytest

from fragrules import targeted
from fragrules.base.errors import FragrulesError
from fragrules.targeted import metrics
from tests.targeted import simulated


def test_the_metrics_of_equations_3_17_and_4_1():
    # Label, identity, whether training had the label, and how many such peaks.
    cases = [
        ("a", "a", True, 13), ("b", "c", True, 2), ("new", None, False, 3), ("d", None, True, 5),
        (None, "a", False, 7), (None, None, False, 11), (None, "absent", False, 1),
    ]  # fmt: skip
    rows = [("s", *case[:3]) for case in cases for _ in range(case[3])]
    peaks = pl.DataFrame(rows, ["sample", "label", "identity", "known"], orient="row")
    found = metrics.summary(metrics.outcomes(peaks, peaks["known"], peaks["known"] & False))
    a, b, c, d, e, f, g = 13, 2, 3, 5, 8, 11, 1
    expected = [
        a / (a + b), (c + d) / (a + b + c + d), c / (c + d), a / (a + b + e),
        (a + g) / (a + b + e), (c + d + f) / (a + b + c + d + e + f), (c + f) / (c + d + f),
    ]  # fmt: skip
    assert [found[name] for name in metrics.METRICS] == pytest.approx(expected, abs=1e-5)


def test_cross_validation_hides_each_sample_from_its_model_and_cutoff():
    table = simulated.table()
    first = pl.col("sample") == "s0-00"
    label = pl.when(first & (pl.col("label") == "L0a")).then(pl.lit("once")).otherwise("label")
    stray = pl.col("rt_min") + 2.0 * (first & (pl.col("label") == "L9b"))
    table = table.with_columns(stray, label=label).filter(first | (pl.col("label") != "L0a"))
    result = targeted.evaluate(table.filter(pl.col("label") != "L0a"), method="batl")
    outcomes = dict(result.peaks.filter(first)["label", "outcome"].rows())
    assert outcomes["once"] == "rightly_unassigned"
    assert outcomes["L9b"] == "wrongly_unassigned"
    assert outcomes[simulated.STANDARD] is None
    assert result.metrics["rule"].to_list() == ["mwbm", "map", "constrained-map"]
    assert result.metrics["identification_accuracy"].to_list() == [1, 1, 1]


def test_a_test_table_is_measured_with_its_novel_peaks():
    test = simulated.table(2, seed=1)
    novel = test.filter(label="L0a").with_columns(label=None, rt_min=9.0)
    test = pl.concat([test, novel], how="vertical_relaxed")
    found = targeted.evaluate(simulated.table(), test=test).metrics.row(0, named=True)
    assert (found["peaks"], found["right"], found["novel_unassigned"]) == (82, 80, 2)


def test_the_search_covers_255_sets_and_finds_the_feature_that_matters():
    table = simulated.table(6)
    shape = pl.Series(np.random.default_rng(0).normal(1, 0.1, table.height))
    table = table.with_columns(height="area", asymmetry=shape, tailing=shape.reverse())
    sets = targeted.evaluate(table, search=True, folds=2).feature_sets
    assert sets["features"].n_unique() == 255
    assert sets["features", "identification_accuracy"].row(0) == ("rt", 1)
    assert sets.filter(features="tailing")["right"][0] < 0.6 * sets["right"][0]


def test_a_likelihood_plot_shows_densities_and_peaks(model, new_samples):
    result = targeted.classify(new_samples, model=model)
    for feature in model.features:
        (axes,) = targeted.plot_likelihoods(result, 521, 184.1, feature=feature.name).axes
        assert [line.get_label().strip() for line in axes.lines] == ["L3a", "L3b"]
        x, density = axes.lines[0].get_data()
        x = np.log(x) if axes.get_xscale() == "log" else x
        assert np.trapezoid(density, x) == pytest.approx(1, abs=0.01)
        assert len(axes.collections[0].get_offsets()) == 8
    with pytest.raises(FragrulesError, match="no identity on the transition"):
        targeted.plot_likelihoods(result, 100, 50)


def test_testing_no_peak_is_no_success():
    peaks = pl.DataFrame(
        {"sample": ["a", "b"], "label": "A", "q1": 346.6, "q3": 264.3, "rt_min": [11.2, 11.3]}
    )
    with pytest.raises(FragrulesError, match="no peak could be tested"):
        targeted.evaluate(peaks.with_columns(area=5.0))
    with pytest.raises(FragrulesError, match="none of its labels"):
        targeted.evaluate(peaks, test=peaks.with_columns(label=pl.lit("B")))
