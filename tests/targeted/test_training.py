import json

import numpy as np
import polars as pl
import pytest
from scipy import stats

from fragrules import targeted
from fragrules.base.errors import FragrulesError
from fragrules.targeted import distributions, kernels
from tests.targeted import simulated


def identity(model, label):
    return next(it for it in model.identities if it.label == label)


@pytest.mark.parametrize("kernel", [kernels.log_likelihoods, kernels.log_likelihoods.py_func])
@pytest.mark.parametrize(("freedom", "peer"), [(0.0, stats.norm(2, 3)), (4.0, stats.t(4, 2, 3))])
def test_likelihoods_equal_scipys(kernel, freedom, peer):
    values, terms = np.array([[-300.0], [2.0], [5.5]]), np.empty((3, 1))
    kernel(
        np.arange(3), np.zeros(3, np.int64), values, values * 0, np.array([[2.0]]),
        np.array([[3.0]]), freedom, distributions.log_top(freedom), terms,
    )  # fmt: skip
    assert terms == pytest.approx(peer.logpdf(values))


def test_the_ks_rule_equals_scipys_test():
    values = np.random.default_rng(0).lognormal(0, 0.8, (80, 40))
    passed = sum(stats.kstest(v, stats.norm(v.mean(), v.std(ddof=1)).cdf)[1] > 0.05 for v in values)
    owners = np.repeat(np.arange(80), 40)
    assert 10 < passed < 70
    assert distributions.count_normal(owners, values.ravel(), 80) == passed
    assert distributions.is_lognormal(owners, values.ravel(), 80)
    assert not distributions.is_lognormal(owners, np.log(values.ravel()), 80)


def test_the_published_method_stores_sample_moments_of_table_3_1():
    table = simulated.table().with_columns(
        height=pl.col("area") / 6, asymmetry=pl.col("fwhm_min") * 9, tailing=pl.col("fwhm_min") * 8
    )
    model = targeted.train(table, method="batl")
    own, standard = table.filter(label="L3a"), table.filter(label=simulated.STANDARD)
    expected = {
        "rt": own["rt_min"],
        "relative_rt": own["rt_min"] / standard["rt_min"],
        "subtracted_rt": own["rt_min"] - standard["rt_min"] + 100,
        "relative_area": own["area"] / standard["area"],
        "relative_height": own["height"] / standard["height"],
        "fwhm": own["fwhm_min"],
        "asymmetry": own["asymmetry"],
        "tailing": own["tailing"],
    }
    assert [feature.name for feature in model.features] == list(expected)
    for feature in model.features:
        values = expected[feature.name]
        values = values.log() if feature.distribution == "lognormal" else values
        spread = identity(model, "L3a").features[feature.name]
        assert (spread.mean, spread.sd) == pytest.approx((values.mean(), values.std()))


def test_the_published_cutoff_is_the_least_held_out_score_of_the_transition():
    table = simulated.table(6)
    model = targeted.train(table, method="batl", features=["rt"], folds="loo")
    assert model.features[0].distribution == "normal"
    scores = [
        stats.norm.logpdf(times[n], np.delete(times, n).mean(), np.delete(times, n).std(ddof=1))
        for times in (table.filter(label=label)["rt_min"].to_numpy() for label in ("L3a", "L3b"))
        for n in range(6)
    ]
    assert identity(model, "L3a").cutoff == identity(model, "L3b").cutoff
    assert identity(model, "L3a").cutoff == pytest.approx(min(scores))


def test_priors_follow_equation_3_15_and_the_matrix(new_samples):
    in_brain = pl.col("sample") < "s0-04"
    table = simulated.table().with_columns(
        tissue=pl.when(in_brain).then(pl.lit("brain")).otherwise(pl.lit("blood"))
    )
    table = table.filter(in_brain | (pl.col("label") != "L3a"))
    own = identity(targeted.train(table, matrix_column="tissue", pseudocount=2), "L3a")
    assert own.prior == pytest.approx(6 / 14)
    assert own.matrix_priors == pytest.approx({"brain": 1, "blood": 2 / 10})
    model = targeted.train(table, matrix_column="tissue", pseudocount=0)
    for tissue, is_named in (("brain", True), ("blood", False), ("liver", True)):
        result = targeted.classify(new_samples.with_columns(tissue=pl.lit(tissue)), model=model)
        assert ("L3a" in result.peaks["identity"]) == is_named
        assert bool(result.warnings) == (tissue == "liver")


def test_the_standard_is_marked_named_or_the_steadiest_label(model):
    table = simulated.table()
    unmarked = targeted.train(table.drop("is_internal_standard"))
    named = targeted.train(table, standard="L1a")
    labels = [it.identities[it.standard].label for it in (model, unmarked, named)]
    assert labels == [simulated.STANDARD, simulated.STANDARD, "L1a"]
    assert "no peak is marked" in unmarked.warnings[0]


@pytest.mark.parametrize("method", ["robust", "batl"])
def test_single_labels_equal_values_and_gaps_are_handled(method):
    label, first = pl.col("label"), pl.col("sample") == "s0-00"
    table = simulated.table().filter(first | (label != "L0a"))
    table = table.with_columns(
        rt_min=pl.when(label == "L1a").then(2.45).otherwise("rt_min"),
        area=pl.when(label != "L2a").then("area"),
        fwhm_min=pl.when(~first).then("fwhm_min").otherwise(0),
    )
    model = targeted.train(table, method=method)
    assert identity(model, "L0a").features["rt"].sd == pytest.approx(0.01, rel=0.4)
    assert 0.004 < identity(model, "L1a").features["rt"].sd < 0.014
    assert "relative_area" not in identity(model, "L2a").features
    peaks = targeted.classify(table, model=model).peaks.filter(label.is_in(["L0a", "L1a", "L2a"]))
    assert peaks["identity"].equals(peaks["label"])


def test_one_sample_is_enough_for_a_rough_model(new_samples):
    model = targeted.train(simulated.table(1))
    peaks = targeted.classify(new_samples, model=model).peaks
    assert "only 1 sample" in model.warnings[0]
    assert peaks["identity"].equals(peaks["truth"])


def test_another_column_can_be_the_feature():
    def with_ratio(table):
        is_first = pl.col("label").str.ends_with("a").cast(float)
        return table.with_columns(ion_ratio=is_first - pl.col("fwhm_min"), rt_min=5.0)

    model = targeted.train(with_ratio(simulated.table()), features=["ion_ratio"])
    test = simulated.unlabelled(with_ratio(simulated.table(2, seed=1)))
    peaks = targeted.classify(test, model=model).peaks
    assert peaks["identity"].equals(peaks["truth"])


def test_a_label_may_have_two_transitions():
    table = simulated.table()
    second = table.filter(label="L0a").with_columns(q3=104.1)
    model = targeted.train(pl.concat([table, second]))
    assert [it.q3 for it in model.identities if it.label == "L0a"] == [104.1, 184.1]


def test_a_model_survives_its_file_and_any_row_order(model, tmp_path):
    model.save(tmp_path / "a.json")
    targeted.train(simulated.table().reverse()).save(tmp_path / "b.json")
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()
    assert targeted.load_model(tmp_path / "a.json") == model


@pytest.mark.parametrize(
    ("change", "message"),
    [({"format": 2}, "format 2"), ({"kind": "x"}, "no model"), ({"standard": 99}, "not among")],
)
def test_bad_models_are_refused(model, tmp_path, change, message):
    (tmp_path / "m.json").write_text(json.dumps(model.model_dump(mode="json") | change))
    with pytest.raises(FragrulesError, match=message):
        targeted.load_model(tmp_path / "m.json")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "bat"}, "did you mean batl"),
        ({"features": ["tailing"]}, 'needs numbers in the column "tailing"'),
        ({"features": ["relativ_rt"]}, "did you mean relative_rt"),
        ({"features": ["sample"]}, "neither a feature"),
        ({"standard": "Standart"}, "did you mean Standard"),
        ({"folds": 1}, "from 2"),
        ({"pseudocount": -1}, "pseudocount"),
        ({"matrix_column": "label"}, "several values"),
        ({"drifts": True}, "did you mean drift"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(FragrulesError, match=message):
        targeted.train(simulated.table(2), **options)
