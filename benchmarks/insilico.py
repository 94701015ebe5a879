"""`fragrules insilico` beside the LipidFrag paper (Witting et al. 2017): AUCs, calls and time."""

import random
import tempfile

import polars as pl

from benchmarks import insilico_model, labelled
from benchmarks.common import data, fragrules, measure, print_table
from fragrules import insilico
from fragrules.chem.names import parse_name
from fragrules.insilico.fitting import FOLDS, fit_classifiers
from fragrules.insilico.readings import with_fcp
from fragrules.insilico.selection import MIN_FCP

TABLE_1 = {
    "negative": {"PC/PE": 0.979, "PS": 1.0, "PG": 0.901, "PI": 0.961, "Cer": 0.931},
    "positive": {"TG": 1.0, "PC": 0.799, "PE": 1.0, "PS": 1.0, "PI": 1.0, "Cer": 0.935},
}
PAPER_SECONDS = 30.0
FIGURES = ("spectra", "answered", "species", "wrong", "chains", "chains_wrong")


def areas(polarity):
    """The cross-validated AUC of each classifier, from LipidFrag's own training scores."""
    table = data(f"lipidfrag/model_scores_{polarity[:3]}.txt")
    return dict(insilico.train(table, polarity=polarity).metrics["classifier", "auc"].rows())


def all_calls(name):
    """The top calls of a set, whatever their fcp."""
    spectra = data(f"spectra/{name}.mgf")
    result = insilico.rank(spectra, preset=labelled.PRESETS[name], min_fcp=0, top=1)
    return result.annotations.filter(rank=1)


def cross_validated(calls, scores):
    """The calls with the fcp of models that saw no spectrum of the labelled species."""
    species = {
        label["feature_id"]: str(parse_name(label["species"]).species_key)
        for name in insilico_model.SETS
        for label in labelled.labels(name)
    }
    order = sorted(set(species.values()))
    random.Random(0).shuffle(order)
    fold = pl.col("feature_id").replace_strict(
        {feature: order.index(name) % FOLDS for feature, name in species.items()}
    )
    scores = scores.with_columns(foreground=pl.col("type") == "fg")
    sign = pl.col("adduct").str.tail(1)
    calls = calls.with_columns(polarity=sign.replace({"+": "positive", "-": "negative"}))
    return pl.concat(
        with_fcp(calls.filter(fold == held), fit_classifiers(scores.filter(fold != held)))
        for held in range(FOLDS)
    )


def accuracy():
    calls = {name: all_calls(name) for name in labelled.PRESETS}
    seen = pl.concat(calls[name] for name in insilico_model.SETS)
    seen = cross_validated(seen, insilico_model.train().scores)
    rows = []
    for name, own in calls.items():
        is_seen = name in insilico_model.SETS
        own = seen.filter(source=f"{name}.mgf") if is_seen else own
        passing, known = own.filter(pl.col("fcp") >= MIN_FCP), labelled.labels(name)
        kept, every = labelled.score(passing, known), labelled.score(own, known)
        clear = labelled.score(passing.filter(pl.col("flags").is_null()), known)
        rows.append([
            name, "cross-validated" if is_seen else "shipped", *map(kept.get, FIGURES),
            f"{clear['species']} / {clear['wrong']}", f"{every['species']} / {every['wrong']}",
        ])  # fmt: skip
    header = ["set", "model", *FIGURES, "unflagged: species / wrong", "any fcp: species / wrong"]
    print_table(f"Top calls at fcp >= {MIN_FCP}", header, rows)


def speed():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name in ("tissue", "kidney", "iontrap"):
            spectra, preset = data(f"spectra/{name}.mgf"), labelled.PRESETS[name]
            command = fragrules("insilico", "rank", spectra, "--preset", preset, "-o", folder)
            cost, count = measure([*command, "--no-report"]), len(labelled.labels(name))
            each = cost.seconds / count
            rows.append([name, count, cost.seconds, each * 1000, round(PAPER_SECONDS / each)])
    header = ["set", "spectra", "seconds", "ms a spectrum", "the paper's 30 s over that"]
    print_table("The whole command, start-up included", header, rows)


def main():
    rows = []
    for polarity, published in TABLE_1.items():
        ours = areas(polarity)
        rows += [[polarity, c, ours[c], auc, ours[c] - auc] for c, auc in published.items()]
    header = ["polarity", "classifier", "AUC", "Table 1", "difference"]
    print_table("AUC from LipidFrag's training scores", header, rows)
    accuracy()
    speed()
