import json
from itertools import combinations

import numpy as np
import polars as pl
import pytest
from scipy import stats

from benchmarks import insilico as benchmark
from benchmarks import insilico_model, labelled
from fragrules import insilico
from fragrules.base.errors import FragrulesError, InputError
from fragrules.insilico.fitting import auc
from fragrules.insilico.gamma import fit_distribution
from fragrules.insilico.model import Classifier
from tests.builders import mgf_text, write
from tests.insilico.samples import pe_spectrum


def gamma(shape, scale, count=400, seed=0):
    return np.random.default_rng(seed).gamma(shape, scale, count)


def classifier(foreground, background):
    sides = {"foreground": fit_distribution(foreground), "background": fit_distribution(background)}
    return Classifier(name="PE", polarity="negative", classes=("PE",), **sides)


def score_table(path, name="LMGP0101_LMGP0201_sin"):
    """Simulated scores in LipidFrag's layout."""
    rows = [
        f"{score},{name},{side},spec{index}"
        for side, scores in (("fg", gamma(12, 10, 150)), ("bg", gamma(4, 15, 150, 1)))
        for index, score in enumerate(scores)
    ]
    return write(path, "\n".join(["Score,ClassifierType,Type,SpectrumID", *rows]))


def test_one_gamma_is_scipys_maximum_likelihood_fit_beside_the_zeros():
    scores = gamma(3, 20)
    (part,) = fit_distribution(np.append(scores, np.zeros(100))).components
    shape, _, scale = stats.gamma.fit(scores, floc=0)
    assert (part.weight, part.shape, part.scale) == pytest.approx((0.8, shape, scale), rel=1e-5)


def test_two_modes_give_a_mixture():
    low, high = fit_distribution(np.append(gamma(20, 4, 300), gamma(50, 6, 100))).components
    assert (low.weight, low.mean, high.mean) == pytest.approx((0.75, 80, 300), rel=0.05)


def test_equal_scores_still_give_a_density():
    assert np.isfinite(fit_distribution(np.full(20, 5.0)).log_density(np.array([4.0, 5.0]))).all()


def test_fcp_is_the_papers_equation_but_never_turns_back_in_a_tail():
    fitted = classifier(gamma(40, 3), gamma(1, 40))
    scores = np.array([60.0, 90.0, 110.0])
    true, false = (
        stats.gamma.pdf(scores, side.components[0].shape, scale=side.components[0].scale)
        for side in (fitted.foreground, fitted.background)
    )
    assert fitted.fcp(scores) == pytest.approx(true / (true + false), abs=1e-3)
    assert np.all(np.diff(fitted.fcp(np.array([0, 1, 110, 400, 1e6]))) >= 0)
    wide = classifier(gamma(1.5, 100), gamma(30, 1))
    assert wide.fcp(np.array([1.0]))[0] < 0.2


def test_auc_counts_ties_half():
    assert auc(np.array([3.0, 2, 2, 1]), np.array([True, True, False, False])) == 3.5 / 4


def test_the_command_trains_from_scores_and_its_output_can_be_read_again(tmp_path, cli):
    table, out = score_table(tmp_path / "scores.txt"), tmp_path / "out"
    done = cli("insilico", "train", table, "--polarity", "negative", "--credit", "Lab", "-o", out)
    assert "PC/PE" in done.stdout, done.stderr
    assert {"roc.png", "scores.png", "report.html", "metrics.tsv"} < {p.name for p in out.iterdir()}
    model = insilico.load_model(out)
    assert (model.credit, model.classifiers[0].classes) == ("Lab", ("PC", "PE"))
    # For gammas of shapes a and b, scaled by s and t: P(X > Y) is a beta tail at t / (s + t).
    assert model.classifiers[0].auc == pytest.approx(stats.beta.sf(15 / 25, 12, 4), abs=0.04)
    again = insilico.train(out / "scores.tsv")
    assert again.model.classifiers == model.classifiers
    assert len(again.plot_scores().axes) == len(again.plot_roc().axes[0].lines) == 2
    with pytest.raises(FragrulesError, match="input would be replaced"):
        again.write(out)
    insilico.train(table, polarity="negative").write(out, report=False)
    assert not (out / "roc.png").exists()


@pytest.fixture
def labelled_pe(tmp_path):
    """Simulated spectra of 15 PEs, and one whose label is wrong."""
    spectra, labels = [], ["feature_id\tname\tadduct"]
    for chains in combinations([(14, 0), (16, 0), (18, 0), (18, 1), (18, 2), (22, 6)], 2):
        name = "PE " + "_".join(f"{n}:{d}" for n, d in chains)
        spectra.append(mgf_text(*pe_spectrum(*chains), title=name))
        labels.append(f"{name}\t{name}\t[M-H]-")
    spectra.append(mgf_text(*pe_spectrum(), title="mislabelled"))
    write(
        tmp_path / "pe.labels.tsv", "\n".join([*labels, "mislabelled\tPI 38:4\t", "gone\tPE 34:1"])
    )
    return write(tmp_path / "pe.mgf", "".join(spectra))


def test_spectra_are_trained_against_other_classes_within_150_ppm(labelled_pe):
    training = insilico.train(labelled_pe, preset="orbitrap", classes=["PE", "PE-O", "PA", "MMPE"])
    true, decoys = (training.scores.filter(type=side) for side in ("fg", "bg"))
    assert true.height == 15
    assert set(training.scores["classifier"]) == {"PE"}
    names = decoys.filter(feature_id="PE 16:0_18:1")["candidate"].to_list()
    assert "PE O-35:1" in names  # 51 ppm away
    assert not decoys["candidate"].str.contains(r"^PE \d").any()
    assert training.scores.group_by("group").agg(pl.col("fold").n_unique())["fold"].max() == 1
    assert "mislabelled" in training.warnings[0]
    assert '"gone"' in training.warnings[1]
    ranked = insilico.rank(labelled_pe, preset="orbitrap", classes=["PE"], model=training.model)
    scores = ranked.candidates.filter(pl.col("name") == pl.col("feature_id"))["fragmenter_score"]
    assert scores.to_list() == pytest.approx(true["score"].to_list(), abs=1e-3)
    assert ranked.warnings == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title,name\nx,PE 34:1\n", "name no spectrum"),
        ("title,name\nx,PE 34:1\nx,PE 34:2\n", r"own\.csv:3: .* another label"),
        ("title,name,adduct\nx,PE 34:1,minus\n", r"own\.csv:2: .*not an adduct"),
        ("title,name\nPE 16:0_18:1,PE 34:1\n", "too few"),
    ],
)
def test_bad_labels_are_refused(labelled_pe, text, message):
    labels = write(labelled_pe.with_name("own.csv"), text)
    with pytest.raises(FragrulesError, match=message):
        insilico.train(labelled_pe, labels=labels, classes=["PE"])


@pytest.mark.parametrize(
    ("row", "polarity", "message"),
    [
        ("5,PC,fg", None, "polarity"),
        ("-5,PC,fg", "negative", r"s\.csv:2: .*never negative"),
        ("5,PC,true", "negative", r's\.csv:2: .*"true"'),
        ("5,,fg", "negative", r"s\.csv:2: .*empty"),
    ],
)
def test_bad_score_tables_are_refused(tmp_path, row, polarity, message):
    with pytest.raises(InputError, match=message):
        insilico.train(write(tmp_path / "s.csv", f"score,class,type\n{row}\n"), polarity=polarity)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "later fragrules"),
        ({"kind": "other"}, "no model"),
        ({"classifiers": [{"name": "PC"}]}, r"at classifiers\.0\.polarity"),
    ],
)
def test_other_files_are_refused_as_models(tmp_path, change, message):
    content = insilico.load_model().model_dump(mode="json") | change
    with pytest.raises(InputError, match=message):
        insilico.load_model(write(tmp_path / "model.json", json.dumps(content)))


def test_the_shipped_model_rests_on_the_cc_by_sets_and_credits_them():
    model = insilico.load_model()
    assert model.trained_on == ("tissue.mgf", "oxidised.mgf", "standards.mgf")
    assert all(word in model.credit for word in ("CC BY", "RIKEN", "Antwerp"))


@pytest.mark.parametrize("polarity", ["negative", "positive"])
def test_the_aucs_are_those_of_the_papers_table_1(data, polarity):
    published, found = benchmark.TABLE_1[polarity], benchmark.areas(polarity)
    assert {name: found[name] for name in published} == pytest.approx(published, abs=0.04)


def test_cross_validated_calls_on_tissue(data):
    calls = benchmark.cross_validated(benchmark.all_calls("tissue"), insilico_model.train().scores)
    figures = labelled.score(calls.filter(pl.col("fcp") >= 0.6), labelled.labels("tissue"))
    assert figures["species"] >= 0.8
    assert figures["wrong"] <= 0.02
